namespace PropensityMatching;

/// <summary>See <see cref="Study.SurvivalTime"/>.</summary>
public sealed partial class SurvivalTimeEstimator : Estimator<SurvivalTimeEstimator, SurvivalTimeResult>
{
    internal static readonly EffectTraits Traits = new("SurvivalTime")
    {
        IsSurvival = true,
        ReadsCurves = true,
        Reference = _ => Citations.BrookmeyerCrowley,
    };

    // When the curve falls by more than this many of its errors at once, the quantile hardly varies with it.
    private const double LargestStepInErrors = 2;

    private readonly FollowUp _followUp;
    private readonly double _probability;

    internal SurvivalTimeEstimator(StudySettings study, FollowUp followUp, double probability)
        : base(study, Traits, followUp.Responses)
    {
        _followUp = followUp.SuitedTo(Settings);
        _probability = probability;
    }

    private protected override OutcomeColumns Outcome => OutcomeColumns.Of(_followUp);

    private protected override string Describe() =>
        $"SurvivalTime, {CurveQuantile.NameOf(_probability)}, of {_followUp}";

    private protected override Options<SurvivalTimeEstimator> Declare(Options<SurvivalTimeEstimator> options) =>
        options.GivenPart(nameof(FollowUp), _followUp).Given("Probability", _probability);

    private protected override SurvivalTimeResult Estimate(Analysis analysis)
    {
        var survival = new SurvivalAnalysis(analysis, _followUp) { Horizon = double.MaxValue };
        survival.Curves.Fit();
        CurveQuantile[] quantiles = [QuantileOf(survival, Cohort.Control), QuantileOf(survival, Cohort.Treated)];
        if (Array.TrueForAll(quantiles, quantile => quantile.IsReached))
        {
            analysis.Support?.OfEvents(
                row => survival.FollowUp.HasEventBy(row, quantiles[analysis.Cohort.ArmOf(row)].Time),
                "event",
                $" by its {CurveQuantile.NameOf(_probability)}");
        }

        CurveReading[] readings = [.. quantiles.Select((quantile, arm) => quantile.ReadingOf(arm))];
        Inference inference = survival.Run(new CurveMeasure(analysis.Fit, survival.Curves, readings));
        return new SurvivalTimeResult(inference, survival, _probability, quantiles);
    }

    private CurveQuantile QuantileOf(SurvivalAnalysis survival, int arm)
    {
        Analysis analysis = survival.Analysis;
        ProductLimit curve = survival.Curves[arm];
        double[] variances = CurveVariances.Robust(curve, analysis.Sample.Weights);
        var quantile = new CurveQuantile(curve, variances, _probability);
        string subject = $"The {analysis.Cohort.Describe(arm)} arm's {CurveQuantile.NameOf(_probability)}";
        if (!quantile.IsReached)
        {
            analysis.Warnings.Add(
                WarningCode.QuantileNotReached,
                $"{subject} is not reached: its risk is {Phrases.Number(1 - curve.Survival[^1])} when follow-up ends "
                    + $"at {Phrases.Number(curve.Table.LastTime(analysis.Sample.Weights))}. Use a smaller probability, "
                    + "Study.Risk or Study.RestrictedMean.");
            return quantile;
        }

        double step = curve.Survival[quantile.Steps - 1] - curve.Survival[quantile.Steps];
        if (analysis.Support is not null && step > LargestStepInErrors * Math.Sqrt(variances[quantile.Steps]))
        {
            analysis.Warnings.Add(
                WarningCode.TiedOutcomes,
                $"{subject} falls on a time that many events share, so the interval of the difference is unreliable. "
                    + "Use Study.Risk or Study.RestrictedMean.");
        }

        return quantile;
    }
}
