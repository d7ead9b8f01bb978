using MathNet.Numerics.RootFinding;

namespace PropensityMatching;

/// <summary>Solves equations in one unknown.</summary>
internal static class Roots
{
    /// <summary>
    /// Where a rising function passes zero, sought in steps that double. If it does not do so within the reach, the
    /// end of the reach.
    /// </summary>
    public static double OfRising(Func<double, double> function, double start, double step, double reach)
    {
        int direction = function(start) < 0 ? 1 : -1;
        double near = 0;
        double far = Math.Min(step, reach);
        while (direction * function(start + (direction * far)) < 0)
        {
            if (far == reach)
            {
                return start + (direction * reach);
            }

            near = far;
            far = Math.Min(2 * far, reach);
        }

        // It reports failure where rounding stops it short of the accuracy, with the root as near as it can be.
        _ = Brent.TryFindRoot(
            distance => function(start + (direction * distance)), near, far, 1e-13, 200, out double found);
        return start + (direction * found);
    }
}
