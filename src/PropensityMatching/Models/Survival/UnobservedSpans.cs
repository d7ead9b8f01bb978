namespace PropensityMatching;

/// <summary>
/// Under delayed entry a group may have nobody at risk for a while. Its curve is then flat, as if nothing could happen,
/// while another group's falls.
/// </summary>
internal static class UnobservedSpans
{
    // A span without any event is warned of only if it is this share of the time that the effect reads.
    private const double LongShare = 0.1;
    private const int Bins = 100;

    /// <summary>The earliest entry among the rows that have weight.</summary>
    public static double FirstEntry(FollowUpData followUp, IEnumerable<int> rows, double[] weights) =>
        rows.Where(row => weights[row] > 0).Select(followUp.EntryTimeOf).DefaultIfEmpty().Min();

    /// <summary>
    /// Warns of the first span up to a horizon in which none of some rows is at risk, if there is one.
    /// </summary>
    public static bool Warn(
        FollowUpData followUp,
        int[] rows,
        double[] weights,
        string subject,
        List<StudyWarning> warnings,
        double horizon)
    {
        if (followUp.EntryTimes is null)
        {
            return false;
        }

        IEnumerable<int> everyone = Enumerable.Range(0, followUp.RowCount);
        double origin = FirstEntry(followUp, everyone, weights);
        double end = Math.Min(horizon, followUp.Times.Max());
        foreach ((double from, double to) in Spans(followUp, rows, weights, origin, end))
        {
            bool isFirst = from == origin;
            bool MissesEvents() => everyone.Any(row => weights[row] > 0 && followUp.HasEventBy(row, to));
            if (to - from > LongShare * (end - origin) || (isFirst && MissesEvents()))
            {
                string span = isFirst ? "before" : $"from time {Phrases.Number(from)} to";
                warnings.Add(
                    WarningCode.ThinRiskSet,
                    $"{subject} has nobody at risk {span} time {Phrases.Number(to)}, so the result misses any "
                    + "events of that span. Start follow-up at that time, by raising the entries "
                    + "below it and leaving out the rows that exit by then.");
                return true;
            }
        }

        return false;
    }

    // Binning the entries spares a sort, and hides only spans that are shorter than a bin and not the first.
    private static IEnumerable<(double From, double To)> Spans(
        FollowUpData followUp, int[] rows, double[] weights, double origin, double end)
    {
        double[] firstEntries = Vectors.Filled(Bins + 1, double.PositiveInfinity);
        double[] lastExits = new double[Bins + 1];
        foreach (int row in rows.Where(row => weights[row] > 0 && followUp.EntryTimeOf(row) < end))
        {
            int bin = (int)(Bins * (followUp.EntryTimeOf(row) - origin) / (end - origin));
            firstEntries[bin] = Math.Min(firstEntries[bin], followUp.EntryTimeOf(row));
            lastExits[bin] = Math.Max(lastExits[bin], followUp.Times[row]);
        }

        double reached = origin;
        foreach ((double entry, double exit) in firstEntries.Zip(lastExits).Where(bin => double.IsFinite(bin.First)))
        {
            if (followUp.Tolerance.IsAfter(entry, reached))
            {
                yield return (reached, entry);
            }

            reached = Math.Max(reached, exit);
        }

        // The horizon itself may lie in a span that a later entry closes.
        if (reached < end && rows.Any(row => weights[row] > 0 && followUp.EntryTimeOf(row) >= end))
        {
            yield return (reached, end);
        }
    }
}
