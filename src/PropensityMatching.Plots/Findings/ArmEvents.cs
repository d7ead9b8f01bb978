namespace PropensityMatching;

/// <summary>Rows of one arm that have an outcome, and their events.</summary>
/// <param name="Rows">Their number, without weights.</param>
/// <param name="Events">Their events; null unless the outcome is 0/1, a count or a time to an event.</param>
internal sealed record ArmEvents(double Rows, double? Events)
{
    /// <summary>In a survey, the share with a 0/1 event under the survey's weights; otherwise null.</summary>
    public double? WeightedShare { get; private init; }

    /// <summary>The counts of a fit, or their means over completed data sets: the treated, then the controls.</summary>
    /// <param name="fits">The fits.</param>
    /// <param name="usedOnly">Whether to leave out the rows that the adjustment gave no weight.</param>
    public static ArmEvents[] Of(IReadOnlyList<EffectResult> fits, bool usedOnly)
    {
        ArmEvents Arm(bool isTreated)
        {
            ArmEvents[] each = [.. fits.Select(fit => Of(fit, isTreated, usedOnly))];
            return new ArmEvents(each.Average(arm => arm.Rows), each.Average(arm => arm.Events))
            {
                WeightedShare = each.Average(arm => arm.WeightedShare),
            };
        }

        return [Arm(isTreated: true), Arm(isTreated: false)];
    }

    /// <summary>"159/339", with any weighted percentage, or the rows alone.</summary>
    public override string ToString() =>
        (Events is double events ? $"{Display.Amount(events)}/{Display.Amount(Rows)}" : Display.Amount(Rows))
        + (WeightedShare is double share ? $" ({Display.Fixed(100 * share, 1)}%)" : "");

    private static ArmEvents Of(EffectResult fit, bool isTreated, bool usedOnly)
    {
        if (fit is ISurvivalResult { Counts: var counts })
        {
            FollowUpCounts all = isTreated ? counts.Treated : counts.Control;
            FollowUpCounts? used = isTreated ? counts.UsedTreated : counts.UsedControl;
            FollowUpCounts arm = usedOnly ? used ?? all : all;
            return new ArmEvents(arm.Rows, arm.Events);
        }

        AdjustedSample sample = fit.Sample;
        if (fit.Outcomes is not [.., string column])
        {
            ArmSummary arm = isTreated ? sample.Treated : sample.Control;
            return new ArmEvents(usedOnly ? arm.UsedRowCount : arm.RowCount, Events: null);
        }

        IReadOnlyList<double> outcomes = sample.ToTable().Numbers(column);
        SampleRow[] observed =
            [.. sample.Rows.Where(row => row.IsTreated is not null && !double.IsNaN(outcomes[row.Index]))];
        SampleRow[] own = Array.FindAll(observed, row => row.IsTreated == isTreated && (!usedOnly || row.Weight > 0));
        if (fit is CountRateResult)
        {
            return new ArmEvents(own.Length, own.Sum(row => outcomes[row.Index]));
        }

        if (fit is not MeanDifferenceResult || !observed.All(row => outcomes[row.Index] is 0 or 1))
        {
            return new ArmEvents(own.Length, Events: null);
        }

        bool isSurvey = fit.Methods.Survey is not null && Array.Exists(observed, row => row.WeightBefore != 1);
        return new ArmEvents(own.Length, own.Sum(row => outcomes[row.Index]))
        {
            WeightedShare = isSurvey
                ? own.Sum(row => row.WeightBefore * outcomes[row.Index]) / own.Sum(row => row.WeightBefore)
                : null,
        };
    }
}
