namespace PropensityMatching;

/// <summary>A learned model of a time to an event. The score is a row's held-out log hazard in one arm.</summary>
internal sealed class LearnedHazardFit(double[] scores, LearnedCause[] causes) : ScoreFit(scores, [])
{
    /// <summary>
    /// What augmented weighting fits a cause's Cox model on. A cause that the model was not told of has the main
    /// effects of the first.
    /// </summary>
    public HazardDesign DesignOf(int cause, Cohort cohort) => cause < causes.Length
        ? new(causes[cause].MainEffects, cohort, [.. cohort.ArmValues.Select(arm => causes[cause].Offsets[arm])])
        : new(causes[0].MainEffects, cohort, offsets: null);

    public override void Fit(double[] weights) { }

    protected override ScoreFit CreateReplica() => this;
}

/// <summary>One cause's learned log hazard, in two parts.</summary>
/// <param name="MainEffects">The columns that are fitted again without shrinkage.</param>
/// <param name="Offsets">By the value of an arm, what each row's fold found beyond them.</param>
internal sealed record LearnedCause(ModelDesign MainEffects, Dictionary<string, double[]> Offsets);
