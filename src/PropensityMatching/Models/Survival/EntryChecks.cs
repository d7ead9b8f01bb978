namespace PropensityMatching;

/// <summary>
/// Under delayed entry a risk set can be tiny, or empty, before most rows have entered. One event there then moves the
/// whole curve, and across a gap the hazard is not known at all.
/// </summary>
internal static class EntryChecks
{
    private const int FewestAtRisk = 10;

    /// <summary>
    /// Warns of the first such time up to a horizon, among the rows that have weight, which the subject names.
    /// </summary>
    public static void WarnOfThinRiskSets(
        FollowUpData followUp,
        int[] rows,
        double[] weights,
        string subject,
        List<StudyWarning> warnings,
        double horizon = double.MaxValue)
    {
        if (followUp.Grid.Entries is not int[] entries
            || UnobservedSpans.Warn(followUp, rows, weights, subject, warnings, horizon))
        {
            return;
        }

        var table = new RiskTable(followUp, rows);
        table.Fill(Array.ConvertAll(weights, weight => weight > 0 ? 1.0 : 0));
        int lastEntry = rows.Max(row => weights[row] > 0 ? entries[row] : 0);
        int lastAtRisk = Array.FindLastIndex(table.AtRisk, count => count > 0);
        int lastAmple = Array.FindLastIndex(table.AtRisk, count => count >= FewestAtRisk);
        bool hasBegun = false;
        for (int time = 0; time < Math.Min(lastEntry, lastAtRisk) && followUp.Grid.Times[time] <= horizon; time++)
        {
            hasBegun |= table.AtRisk[time] > 0;
            bool isEmptied = hasBegun && table.Survivors(time) == 0;
            bool isThin =
                time < lastAmple && table.AtRisk[time] < FewestAtRisk && table.Survivors(time) < table.AtRisk[time];
            if (isEmptied || isThin)
            {
                string problem = isEmptied
                    ? "no row left at risk"
                    : $"an event with only {Phrases.Count((long)table.AtRisk[time], "row", "rows")} at risk";
                warnings.Add(
                    WarningCode.ThinRiskSet,
                    $"{subject} has {problem} at time {Phrases.Number(followUp.Grid.Times[time])}, before others "
                        + "enter. Curves and risks from then on are unreliable. Start follow-up at a later time, by "
                        + "raising the entries below it and leaving out the rows that exit before it.");
                return;
            }
        }
    }
}
