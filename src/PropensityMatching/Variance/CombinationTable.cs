using static PropensityMatching.AdjustmentKind;
using static PropensityMatching.EffectKind;
using static PropensityMatching.Estimand;

namespace PropensityMatching;

/// <summary>
/// The one table of what goes together. Validation, error messages, the conformance tests and the table in the manual
/// all come from it.
/// </summary>
internal static class CombinationTable
{
    public const string TakesScoreAsKnown =
        "takes the estimated score as known, which misstates the variance, usually upwards";

    private const string IgnoresMatching =
        "ignores the matching and any estimated score, which misstates the variance, usually upwards";

    private const string InvalidAfterMatching = "is not valid after matching with replacement (Abadie and Imbens 2008)";

    private const string NotSmooth =
        "needs a smooth estimator, and after matching or stratification overstates the variance, often many times over";

    private const string PartsPairs =
        "gives partners unequal weights, which undoes the pairing and overstates the variance";

    private const string IgnoresDesign = "ignores the survey's strata and clusters";

    private static readonly EffectKind[] AnyEffect = Enum.GetValues<EffectKind>();
    private static readonly EffectKind[] NoQuantile = [HazardRatio, RestrictedMean, MeanDifference];
    private static readonly Estimand[] AnyArm = [Ate, Att, Atc];

    private static readonly AdjustmentKind[] OnSeveralScores = [CovariateMatching, DoubleScore, PrognosticScore];
    private static readonly AdjustmentKind[] WithReplacement = [NearestNeighbor, .. OnSeveralScores];
    private static readonly AdjustmentKind[] Scoreless = [None, OutcomeRegression];
    private static readonly AdjustmentKind[] OneSmoothScore = [Weighting, ScoreRegression];
    private static readonly AdjustmentKind[] SmoothInScores =
    [
        .. OneSmoothScore,
        AugmentedWeighting,
        MultiplyRobustWeighting,
    ];
    private static readonly AdjustmentKind[] Linearizable = [.. Scoreless, .. OneSmoothScore];
    private static readonly AdjustmentKind[] Smooth = [.. Scoreless, .. SmoothInScores];
    private static readonly AdjustmentKind[] Rough = [Pairs, Stratification];
    private static readonly AdjustmentKind[] Reweighable = [.. Smooth, .. Rough];

    private static readonly Sampling[] Rows = [Sampling.NoSurvey];
    private static readonly Sampling[] Clusters = [Sampling.Clusters];
    private static readonly Sampling[] RowsOrClusters = [.. Rows, .. Clusters];
    private static readonly Sampling[] ShippedJackknife = [Sampling.JackknifeWeights];
    private static readonly Sampling[] ShippedOther = [Sampling.OtherWeights];
    private static readonly Sampling[] Surveys = [.. Clusters, .. ShippedJackknife, .. ShippedOther];
    private static readonly Sampling[] Always = [.. Rows, .. Surveys];

    public static readonly AdjustmentRule[] Adjustments =
    [
        new(None, AnyEffect, AnyArm, TakesSurveys: true),
        new(NearestNeighbor, AnyEffect, AnyArm, TakesSurveys: false),
        new(CovariateMatching, AnyEffect, AnyArm, TakesSurveys: false),
        new(DoubleScore, AnyEffect, AnyArm, TakesSurveys: false),
        new(PrognosticScore, AnyEffect, AnyArm, TakesSurveys: false),
        new(Pairs, AnyEffect, [Att, Atc], TakesSurveys: true),
        new(Stratification, AnyEffect, AnyArm, TakesSurveys: true),
        new(Weighting, AnyEffect, [.. AnyArm, Ato], TakesSurveys: true),
        new(AugmentedWeighting, [HazardRatio, MeanDifference, QuantileDifference], AnyArm, TakesSurveys: true),
        new(MultiplyRobustWeighting, [MeanDifference, QuantileDifference], [Ate], TakesSurveys: true),
        new(ScoreRegression, [MeanDifference], AnyArm, TakesSurveys: true),
        new(OutcomeRegression, NoQuantile, [Ate], TakesSurveys: true),
    ];

    /// <summary>For each combination, the first rule that applies and has no doubt is the default.</summary>
    public static readonly VarianceRule[] Variances =
    [
        new(VarianceMethod.Asymptotic().WithSmallSampleCorrection(), [NearestNeighbor, Pairs], AnyEffect, Rows),
        new(VarianceMethod.DoubleResampling(1000).WithRowResampling(), [NearestNeighbor], AnyEffect, Rows),
        new(VarianceMethod.TwoStageReplication(500), WithReplacement, AnyEffect, Rows),
        new(VarianceMethod.Asymptotic(), [CovariateMatching], AnyEffect, Rows),
        new(VarianceMethod.Asymptotic(), [Pairs], AnyEffect, Surveys),
        new(VarianceMethod.Robust(), Scoreless, NoQuantile, Rows),
        new(VarianceMethod.Linearization(), Linearizable, NoQuantile, Always),
        new(VarianceMethod.Murray(), [Pairs], [RestrictedMean], Rows),
        new(VarianceMethod.Hosmer(), [None, Pairs], [RestrictedMean], Rows),
        new(VarianceMethod.Bootstrap(500), Reweighable, AnyEffect, Rows),
        new(VarianceMethod.Jackknife(), Smooth, NoQuantile, RowsOrClusters),
        new(VarianceMethod.RaoWuBootstrap(500), Reweighable, AnyEffect, RowsOrClusters),
        new(VarianceMethod.SitterBootstrap(500), Reweighable, AnyEffect, RowsOrClusters),
        new(VarianceMethod.Linearization(), Linearizable, [QuantileDifference], Always),
        new(VarianceMethod.Asymptotic(), [Stratification], AnyEffect, Always),
        new(VarianceMethod.ReplicateWeights(), Smooth, NoQuantile, ShippedJackknife),
        new(VarianceMethod.ReplicateWeights(), [.. Smooth, Stratification], AnyEffect, ShippedOther),
        new(VarianceMethod.Jackknife().WithoutRefit(), Rough, NoQuantile, Clusters),
        new(VarianceMethod.ReplicateWeights().WithoutRefit(), Rough, NoQuantile, ShippedJackknife),
        new(VarianceMethod.Robust(), Scoreless, AnyEffect, Always),
        new(VarianceMethod.Robust(), [Pairs], AnyEffect, Rows),
        new(VarianceMethod.Robust(), [Pairs], AnyEffect, Surveys, IgnoresMatching),
        new(VarianceMethod.ReplicateWeights(), [Pairs], AnyEffect, ShippedOther, PartsPairs),
        new(VarianceMethod.Robust(), OneSmoothScore, AnyEffect, Always, TakesScoreAsKnown),
        new(VarianceMethod.Robust(), WithReplacement, AnyEffect, Rows, IgnoresMatching),
        new(VarianceMethod.Bootstrap(500), WithReplacement, AnyEffect, Rows, InvalidAfterMatching),
        new(VarianceMethod.Bootstrap(500), Reweighable, AnyEffect, Surveys, IgnoresDesign),
        new(
            VarianceMethod.Bootstrap(500).WithoutRefit(),
            [.. OneSmoothScore, .. Rough],
            AnyEffect,
            Rows,
            TakesScoreAsKnown),
        new(
            VarianceMethod.Bootstrap(500).WithoutRefit(),
            [.. OneSmoothScore, .. Rough],
            AnyEffect,
            Surveys,
            $"{IgnoresDesign}, and {TakesScoreAsKnown}"),
        new(VarianceMethod.Jackknife(), Rough, NoQuantile, RowsOrClusters, NotSmooth),
        new(VarianceMethod.Jackknife().WithoutRefit(), OneSmoothScore, NoQuantile, RowsOrClusters, TakesScoreAsKnown),
        new(
            VarianceMethod.RaoWuBootstrap(500).WithoutRefit(),
            [.. OneSmoothScore, .. Rough],
            AnyEffect,
            Clusters,
            TakesScoreAsKnown),
        new(
            VarianceMethod.SitterBootstrap(500).WithoutRefit(),
            [.. OneSmoothScore, .. Rough],
            AnyEffect,
            Clusters,
            TakesScoreAsKnown),
        new(VarianceMethod.ReplicateWeights(), Rough, NoQuantile, ShippedJackknife, NotSmooth),
        new(
            VarianceMethod.ReplicateWeights().WithoutRefit(),
            OneSmoothScore,
            NoQuantile,
            ShippedJackknife,
            TakesScoreAsKnown),
        new(
            VarianceMethod.ReplicateWeights().WithoutRefit(),
            [.. OneSmoothScore, .. Rough],
            AnyEffect,
            ShippedOther,
            TakesScoreAsKnown),
    ];
}
