namespace PropensityMatching;

/// <summary>
/// The fitted step of an adjustment: it turns one sample's row weights and scores into its adjusted and target weights.
/// </summary>
internal abstract class Weigher(SampleWeights sample) : IFittedStep
{
    /// <summary>Who was matched to whom; null for an adjustment that does not match.</summary>
    public virtual MatchedRows? Matches => null;

    /// <summary>The matched sets, when each row serves in at most one; otherwise null.</summary>
    public virtual RowGroups? Sets => null;

    /// <summary>Each row's matched set or score stratum, from 0, or −1; null if there are neither.</summary>
    public virtual int[]? Groups => Sets?.GroupOfRow;

    protected SampleWeights Sample { get; } = sample;

    protected Cohort Cohort { get; } = sample.Cohort;

    /// <summary>False when it is known without a search that every target row is kept.</summary>
    protected virtual bool MayHaveLostRows => false;

    /// <summary>Adjusts afresh. <paramref name="copies"/> is null for the full sample.</summary>
    public abstract void Weigh(int[]? copies);

    /// <summary>The same step for a replica of the sample, which may start from this one's fit.</summary>
    public abstract Weigher For(SampleWeights replica, ScoreSet scores);

    /// <summary>Keeps the full sample's adjustment under a replicate's multipliers.</summary>
    public virtual void Reweigh(double[] multipliers)
    {
        Vectors.Multiply(Sample.Full.Weights, multipliers, Sample.Weights);
        Vectors.Multiply(Sample.Full.TargetWeights, multipliers, Sample.TargetWeights);
    }

    /// <summary>
    /// A weigher that estimates anything, or reads a score, adds what moves through those to the rows' own terms.
    /// </summary>
    public virtual void Differentiate(Derivatives derivatives) => AddOwnTerms(derivatives);

    /// <summary>Adds each row's term with the adjustment held fixed, when its weights follow its row weight.</summary>
    public void AddOwnTerms(Derivatives derivatives)
    {
        foreach (double[] weights in (ReadOnlySpan<double[]>)[Sample.Weights, Sample.TargetWeights])
        {
            if (derivatives.In(weights) is double[] byWeight)
            {
                double[] terms = Arrays.Uninitialized<double>(weights.Length);
                Vectors.Multiply(weights, byWeight, terms);
                derivatives.AddRowTerms(terms);
            }
        }
    }

    /// <summary>The weight with which each row's outcome under the other arm is imputed.</summary>
    public virtual double[] ImputedWeights() => Sample.TargetWeights;

    public virtual RowStatus StatusOf(int row) => RowStatus.Used;

    /// <summary>Reports the rows of the full sample that the adjustment left out of the target population.</summary>
    /// <exception cref="EstimationException">It left out all of them.</exception>
    public virtual void Review(List<StudyWarning> warnings)
    {
        if (Array.Exists(Cohort.Arms[..2], members => Vectors.Dot(Sample.Weights, members) == 0))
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
                    + $"{Sample.Settings.Estimand.Abbreviation()} of the whole study.");
        }
    }

    private static string DescribeReason(RowStatus status) =>
        status switch
        {
            RowStatus.OutsideCaliper => "with no match within the caliper",
            RowStatus.StratumLacksArm => "whose stratum lacks the other arm",
            RowStatus.Trimmed => "with trimmed scores",
            _ => "for which no partner was left",
        };

    private string DescribeLosses()
    {
        IEnumerable<string> losses =
            from row in Enumerable.Range(0, Cohort.Count)
            where Sample.Settings.Targets(Cohort.ArmOf(row)) && StatusOf(row) != RowStatus.Used
            group row by (Arm: Cohort.ArmOf(row), Status: StatusOf(row)) into lost
            orderby Cohort.HasOtherArms ? Cohort.ArmValues[lost.Key.Arm] : "", lost.Key
            select $"{Phrases.Count(lost.Count())} of {Phrases.Count(Cohort.ArmCounts[lost.Key.Arm])} "
                + $"{Cohort.Describe(lost.Key.Arm)} rows {DescribeReason(lost.Key.Status)}";
        return Phrases.List(losses);
    }
}
