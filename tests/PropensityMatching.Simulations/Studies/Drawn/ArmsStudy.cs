using System.Globalization;
using System.Runtime.CompilerServices;
using static PropensityMatching.Simulations.DrawnFit;

namespace PropensityMatching.Simulations;

/// <summary>Three to six arms: one pair, all pairs at once, and the overall test.</summary>
internal sealed class ArmsStudy : DrawnStudy
{
    // The fits of one design share its sample, and those of one adjustment their result.
    private static readonly ConditionalWeakTable<DrawnSample, Shared> Samples = [];

    public override string Name => "drawn-arms";

    protected override string Title => "Several arms on drawn designs";

    protected override int Designs => 1500;

    protected override string Description => """
        The designs are those of [Drawn designs](drawn.md), with three to six arms whose shares differ up to fourfold
        before the covariates act. Each arm's log odds has random slopes on the two-arm score and on two covariates,
        and its effect is a random multiple of the two-arm one. There are enough rows for the smallest arm to expect 40,
        and four for each covariate. Survey weights follow a covariate. The ATT's target is the second arm.

        "Pair" is the last arm against the one before. "All pairs" covers if every simultaneous interval does. "Test"
        covers if the overall test keeps a true null at the 5% level.
        """;

    protected override IEnumerable<DrawnFit> Fits =>
    [
        .. Means("weighting", IfScoreIsLinear, sample => Weighted(sample)),
        .. Means("overlap weights", IfScoreIsLinear, sample => Weighted(sample).WithEstimand(Estimand.Ato)),
        .. Means("entropy balancing", IfOutcomeIsLinear, sample =>
            sample.Study.WithAdjustment(Adjustment.EntropyBalancing(sample.Formula))),
        .. Means("augmented weighting", IfEitherIsLinear, sample => Modelled(sample, Adjustment.AugmentedWeighting())),
        .. Means("one match", IfScoreIsLinear, sample => sample.Scored),
        .. Means("double score", IfEitherIsLinear, sample => Modelled(sample, Adjustment.DoubleScore(5))),
        new("weighting; hazard ratio; test", IfScoreIsLinear, sample =>
            Test(Weighted(sample).WithTreatedValue(1).HazardRatio("time", "status").FitArms(Of(sample).Arms.Data, "0")))
        {
            Where = IsNull,
        },
    ];

    private static bool IsNull(DrawnDesign design) => design.Effect == EffectKind.None;

    private static Shared Of(DrawnSample sample) => Samples.GetValue(sample, own => new(new ArmsSample(own), []));

    private static Study Weighted(DrawnSample sample) => sample.Scored.WithAdjustment(Adjustment.Weighting());

    private static Study Modelled(DrawnSample sample, Adjustment adjustment) =>
        sample.Scored.WithPrognostic(sample.Regression).WithAdjustment(adjustment);

    private static Verdict Test<TResult>(ArmsResult<TResult> result)
        where TResult : class => new(Finding.OfTest(result.OverallPValue) with { Warnings = result.Warnings }, 0);

    private static DrawnFit[] Means(string name, Predicate<DrawnDesign> canBeRight, Func<DrawnSample, Study> study)
    {
        ArmsResult<MeanDifferenceResult> Fit(DrawnSample sample) =>
            Of(sample).Results.TryGetValue(name, out ArmsResult<MeanDifferenceResult>? known)
                ? known
                : Of(sample).Results[name] =
                    study(sample).WithTreatedValue(1).MeanDifference("y").FitArms(Of(sample).Arms.Data, "0");

        return
        [
            new($"{name}; pair", canBeRight, sample => Verdicts(sample, Fit(sample), Fit(sample).Effects)[^1])
            {
                Where = canBeRight,
            },
            new($"{name}; all pairs", canBeRight, sample =>
                Verdicts(sample, Fit(sample), Fit(sample).Simultaneous()).MinBy(one => one.Finding.Covers(one.Truth))!)
            {
                Where = canBeRight,
            },
            new($"{name}; test", canBeRight, sample => Test(Fit(sample)))
            {
                Where = design => canBeRight(design) && IsNull(design),
            },
        ];
    }

    private static Verdict[] Verdicts(
        DrawnSample sample, ArmsResult<MeanDifferenceResult> result, IReadOnlyList<Effect> effects)
    {
        double Tilt(double[] chances) => result.Estimand switch
        {
            Estimand.Att => chances[1],
            Estimand.Ato => 1 / chances.Sum(chance => 1 / chance),
            _ => 1,
        };

        double[] means = Of(sample).Arms.Means(Tilt);
        double MeanOf(string arm) => means[int.Parse(arm, CultureInfo.InvariantCulture)];
        return
        [
            .. result.Pairs.Zip(effects, (pair, effect) =>
                new Verdict(Finding.Of(effect, result.Warnings), MeanOf(pair.First) - MeanOf(pair.Second))),
        ];
    }

    private sealed record Shared(ArmsSample Arms, Dictionary<string, ArmsResult<MeanDifferenceResult>> Results);
}
