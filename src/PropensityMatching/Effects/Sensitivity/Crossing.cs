namespace PropensityMatching;

/// <summary>Finds where a falling function stops being positive. It may jump, and may be costly.</summary>
internal static class Crossing
{
    /// <summary>
    /// Searches from a point where the function is positive, in steps that double; +∞ if it is so beyond the reach.
    /// </summary>
    public static double After(Func<double, double> function, Point start, double step, double reach, double tolerance)
    {
        Point before = start;
        for (; step <= reach; step *= 2)
        {
            var next = new Point(start.At + step, function(start.At + step));
            if (!(next.Value > 0))
            {
                return Between(function, before, next, tolerance);
            }

            before = next;
        }

        return double.PositiveInfinity;
    }

    // False position, which halves the value of an end that stays (the Illinois rule), and bisects if that is slow.
    private static double Between(Func<double, double> function, Point before, Point after, double tolerance)
    {
        const int MostStalls = 3;
        tolerance = Math.Max(tolerance, 1e-14 * Math.Max(Math.Abs(before.At), Math.Abs(after.At)));
        int stalls = 0;
        bool? movedBefore = null;
        while (after.At - before.At > tolerance)
        {
            double width = after.At - before.At;
            double share = before.Value / (before.Value - after.Value);
            double advance = width * (stalls < MostStalls && double.IsFinite(share) ? share : 0.5);
            double at = before.At + Math.Clamp(advance, tolerance / 2, width - (tolerance / 2));
            var point = new Point(at, function(at));
            if (point.Value > 0)
            {
                before = point;
                after = movedBefore == true ? after with { Value = after.Value / 2 } : after;
            }
            else
            {
                after = point;
                before = movedBefore == false ? before with { Value = before.Value / 2 } : before;
            }

            movedBefore = point.Value > 0;
            stalls = after.At - before.At > width / 2 ? stalls + 1 : 0;
        }

        return after.At;
    }

    internal readonly record struct Point(double At, double Value);
}
