namespace PropensityMatching.Simulations;

/// <summary>
/// One adjustment and effect on the prognostic design, with the variance method that the library picks.
/// </summary>
internal sealed record DefaultFit(PrognosticDesign Design, Estimand Estimand, Adjustment Adjustment, string Effect)
{
    public const int Replicates = 100;

    public static readonly string[] Effects = ["hazard ratio", "restricted mean", "mean", "median"];

    // The resampling defaults, by how their descriptions start, with fewer replicates than they would run.
    private static readonly (string Start, VarianceMethod Method)[] Shortened =
    [
        ("bootstrap", VarianceMethod.Bootstrap(Replicates)),
        ("two-stage", VarianceMethod.TwoStageReplication(Replicates)),
        ("Rao-Wu", VarianceMethod.RaoWuBootstrap(Replicates)),
        ("Sitter", VarianceMethod.SitterBootstrap(Replicates)),
    ];

    private bool IsSurvival => Effect is "hazard ratio" or "restricted mean";

    // The regressions assume a constant effect, and are given the outcome that has one.
    private string Outcome =>
        Effect == "mean" && Adjustment is not (ScoreRegressionAdjustment or OutcomeRegressionAdjustment or NoAdjustment)
            ? "gain"
            : "y";

    /// <summary>
    /// The method, named after the default that it finds; null if the library refuses the combination.
    /// </summary>
    public Method? ToMethod(string adjustmentName, int samples)
    {
        try
        {
            string[] words = Fit(Study.Of(Scenario.Treatment), Design.Draw(new Draws("probe", 0)), null)
                .Methods.Variance.Split(", ");
            VarianceMethod? shortened = Array
                .Find(Shortened, entry => words[0].StartsWith(entry.Start, StringComparison.Ordinal))
                .Method;
            string name = words[0] + (words.Contains("without refitting the scores") ? " without refit" : "");
            return new Method(
                $"{adjustmentName}; {Effect}; {name}",
                samples,
                Outcome == "gain" ? Design.MeanGain(Estimand) : 0,
                (study, data) =>
                    Fit(study, data, shortened) is var result && result is HazardRatioResult hazard
                        ? hazard.LogHazardRatio
                        : result.Effects[0]);
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private EffectResult Fit(Study study, StudyData data, VarianceMethod? variance)
    {
        study = Design
            .Declare(study)
            .WithAdjustment(Adjustment)
            .WithEstimand(Estimand)
            .WithPropensity(PrognosticDesign.Formula)
            .WithPrognostic(
                IsSurvival
                    ? PrognosticModel.Cox("time", "status", PrognosticDesign.Formula)
                    : PrognosticModel.Linear(Outcome, PrognosticDesign.Formula));
        if (Adjustment is NoAdjustment)
        {
            // The crude comparison is fair only without confounding, so it gets arms that were assigned in turn.
            data = data.WithColumn(Scenario.Treatment, Enumerable.Range(0, data.RowCount).Select(row => row % 2));
        }

        TResult Run<TSelf, TResult>(Estimator<TSelf, TResult> estimator)
            where TSelf : Estimator<TSelf, TResult>
            where TResult : EffectResult => (variance is null ? estimator : estimator.WithVariance(variance)).Fit(data);
        return Effect switch
        {
            "hazard ratio" => Run(study.HazardRatio("time", "status")),
            "restricted mean" => Run(study.RestrictedMean("time", "status", tau: 3)),
            "mean" => Run(study.MeanDifference(Outcome)),
            _ => Run(study.QuantileDifference(Outcome, 0.5)),
        };
    }
}
