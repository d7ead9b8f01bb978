namespace PropensityMatching;

/// <summary>The rows of one arm that entered the adjustment and have an outcome, and their events.</summary>
/// <param name="Rows">Their number, without weights.</param>
/// <param name="Events">Those with the event; null if the outcome is neither 0/1 nor a time to an event.</param>
internal sealed record ArmEvents(double Rows, double? Events)
{
    /// <summary>The counts of a fit, or their means over completed data sets.</summary>
    public static ArmEvents Of(IReadOnlyList<EffectResult> fits, bool isTreated)
    {
        ArmEvents[] each = [.. fits.Select(fit => Of(fit, isTreated))];
        return new ArmEvents(each.Average(arm => arm.Rows), each.Average(arm => arm.Events));
    }

    /// <summary>"159/339", or the rows alone.</summary>
    public override string ToString() =>
        Events is double events ? $"{Display.Amount(events)}/{Display.Amount(Rows)}" : Display.Amount(Rows);

    private static ArmEvents Of(EffectResult fit, bool isTreated)
    {
        if (fit is ISurvivalResult { Counts: var counts })
        {
            FollowUpCounts arm = isTreated ? counts.Treated : counts.Control;
            return new ArmEvents(arm.Rows, arm.Events);
        }

        AdjustedSample sample = fit.Sample;
        if (fit.Outcomes is not [string column])
        {
            return new ArmEvents((isTreated ? sample.Treated : sample.Control).RowCount, Events: null);
        }

        IReadOnlyList<double> outcomes = sample.ToTable().Numbers(column);
        SampleRow[] observed =
            [.. sample.Rows.Where(row => row.IsTreated is not null && !double.IsNaN(outcomes[row.Index]))];
        bool isBinary = fit is MeanDifferenceResult && observed.All(row => outcomes[row.Index] is 0 or 1);
        double[] own = [.. observed.Where(row => row.IsTreated == isTreated).Select(row => outcomes[row.Index])];
        return new ArmEvents(own.Length, isBinary ? own.Sum() : null);
    }
}
