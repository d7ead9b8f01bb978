namespace PropensityMatching;

/// <summary>The events behind each arm's risk at stated times.</summary>
internal static class RiskTallies
{
    /// <summary>The control arm's tally and the treated arm's, at each time in turn.</summary>
    public static EventTally[] Of(SurvivalAnalysis survival, double[] times)
    {
        FollowUpData followUp = survival.FollowUp;
        double start = followUp.EntryTimes?.Min() ?? 0;
        IEnumerable<EventTally> At(double time)
        {
            // A row that has had any event would have been seen to the end.
            double ObservedShare(int row)
            {
                double end = followUp.EndingOf(row) == Ending.Censored ? Math.Min(time, followUp.Times[row]) : time;
                return time > start ? Math.Max(0, end - followUp.EntryTimeOf(row)) / (time - start) : 0;
            }

            return EventTally.OfRisks(survival.Analysis.Sample, row => followUp.HasEventBy(row, time), ObservedShare)
                .Select(tally => tally with { When = $" by time {Phrases.Exact(time)}" });
        }

        return [.. times.SelectMany(At)];
    }
}
