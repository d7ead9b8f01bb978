namespace PropensityMatching;

/// <summary>Turns one sample's row weights and scores into its adjusted and target weights.</summary>
internal abstract class Weigher(WeightedSample sample)
{
    protected WeightedSample Sample { get; } = sample;

    protected Cohort Cohort { get; } = sample.Cohort;

    /// <summary>Adjusts afresh. <paramref name="copies"/> is null for the full sample.</summary>
    public abstract void Weigh(int[]? copies);

    /// <summary>Keeps the full sample's adjustment under a replicate's multipliers.</summary>
    public virtual void Reweigh(double[] multipliers)
    {
        Vectors.Multiply(Sample.Full.Weights, multipliers, Sample.Weights);
        Vectors.Multiply(Sample.Full.TargetWeights, multipliers, Sample.TargetWeights);
    }

    public virtual RowStatus StatusOf(int row) => RowStatus.Used;

    /// <summary>Reports the rows of the full sample that the adjustment left out of the target population.</summary>
    /// <exception cref="EstimationException">It left out all of them.</exception>
    public virtual void Review(List<StudyWarning> warnings)
    {
        if (Vectors.Dot(Sample.Weights, Cohort.Arms[0]) == 0 || Vectors.Dot(Sample.Weights, Cohort.Arms[1]) == 0)
        {
            throw new EstimationException(
                $"No rows are left to compare: {DescribeLosses()}. Widen the caliper or the trimming, or use fewer "
                    + "strata or exact columns.");
        }

        if (MayHaveLostRows && DescribeLosses() is { Length: > 0 } losses)
        {
            warnings.Add(
                WarningCode.EstimandChanged,
                $"Left out of the target population: {losses}. The effect is that in the rows that remain, not the "
                    + $"{Phrases.Of(Sample.Settings.Estimand)} of the whole study.");
        }
    }

    /// <summary>False when it is known without a search that every target row is kept.</summary>
    protected virtual bool MayHaveLostRows => false;

    private string DescribeLosses() =>
        Phrases.List(
            Enumerable
                .Range(0, Cohort.Count)
                .Where(row => Sample.Settings.Targets(Cohort.ArmOf(row)) && StatusOf(row) != RowStatus.Used)
                .GroupBy(row => (Arm: Cohort.ArmOf(row), Status: StatusOf(row)))
                .OrderBy(group => group.Key)
                .Select(group =>
                    $"{Phrases.Count(group.Count())} of {Phrases.Count(Cohort.ArmCounts[group.Key.Arm])} "
                        + $"{Phrases.Arm(group.Key.Arm)} rows "
                    + group.Key.Status switch
                    {
                        RowStatus.OutsideCaliper => "with no match within the caliper",
                        RowStatus.StratumLacksArm => "whose stratum lacks the other arm",
                        RowStatus.Trimmed => "with trimmed scores",
                        _ => "for which no partner was left",
                    }));
}
