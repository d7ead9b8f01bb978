namespace PropensityMatching.Simulations;

/// <summary>An analysis that is fitted to every drawn design.</summary>
/// <param name="Name">Without commas.</param>
/// <param name="CanBeRight">The designs in which its models can be right, on which its coverage is judged.</param>
/// <param name="Fit">Fits one sample.</param>
internal sealed record DrawnFit(string Name, Predicate<DrawnDesign> CanBeRight, Func<DrawnSample, Verdict> Fit)
{
    public static readonly Predicate<DrawnDesign> Always = _ => true;
    public static readonly Predicate<DrawnDesign> IfScoreIsLinear = design => design.ScoreIsLinear;
    public static readonly Predicate<DrawnDesign> IfOutcomeIsLinear = design => design.OutcomeIsLinear;

    public static readonly Predicate<DrawnDesign> IfEitherIsLinear =
        design => design.ScoreIsLinear || design.OutcomeIsLinear;

    /// <summary>The designs that it is fitted to.</summary>
    public Predicate<DrawnDesign> Where { get; init; } = Always;

    /// <summary>A costly fit takes only one seed in this many.</summary>
    public int OneIn { get; init; } = 1;

    /// <summary>The fit by whose intervals' lengths its own are divided.</summary>
    public DrawnFit? Yardstick { get; init; }

    /// <summary>The warnings that tell a reader not to trust the interval. A miss without one is silent.</summary>
    public WarningCode[] Relevant { get; init; } =
    [
        WarningCode.PoorBalance, WarningCode.ResidualBias, WarningCode.PoorOverlap, WarningCode.ConcentratedWeights,
        WarningCode.FewObservations, WarningCode.FewSpareDonors, WarningCode.EstimandChanged,
    ];

    /// <summary>The warnings that are false alarms where the models can be right.</summary>
    public WarningCode[] Alarms { get; init; } = [WarningCode.PoorBalance, WarningCode.ResidualBias];
}
