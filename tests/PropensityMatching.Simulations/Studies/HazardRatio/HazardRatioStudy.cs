namespace PropensityMatching.Simulations;

/// <summary>Wang et al. (2024): Table 1 and Tables G1 to G4.</summary>
internal sealed class HazardRatioStudy : ISimulationStudy
{
    public const int PaperSamples = 1000;
    public const int AppendixSamples = 100;
    public const int BootstrapReplicates = 100;
    public const int DoubleReplicates = 400;

    private static readonly string Linear = string.Join(" + ", HazardRatioDesign.Covariates);

    public string Name => "hazard-ratio";

    public bool RerunsPaper => true;

    public IEnumerable<Scenario> Scenarios() =>
        from logHazardRatio in new[] { 0, 0.5, -0.5 }
        from overlap in new[] { "strong", "medium", "weak", "perfect" }
        let design = new HazardRatioDesign(overlap, logHazardRatio)
        select new Scenario(design.Name, design.Draw, [.. Methods(design)]);

    public Section Report(StudyResults results) =>
        new HazardRatioReport(results, [.. PublishedFigure.ReadAll(Name)]).Write();

    private static IEnumerable<Method> Methods(HazardRatioDesign design)
    {
        Method Cox(string name, Func<Study, Study> adjust, VarianceMethod variance, int samples = PaperSamples) =>
            new(name, samples, design.LogHazardRatio, (study, data) =>
                adjust(study).HazardRatio("time", "status").WithVariance(variance).Fit(data).LogHazardRatio);

        VarianceMethod robust = VarianceMethod.Robust();
        VarianceMethod asymptotic = VarianceMethod.Asymptotic().WithPublishedForm();
        VarianceMethod bootstrap = VarianceMethod.Bootstrap(BootstrapReplicates);
        DoubleResamplingVariance resampling = VarianceMethod.DoubleResampling(DoubleReplicates);
        yield return Cox("naive", study => study.WithAdjustment(Adjustment.None()), robust);
        yield return Cox("covariate matching", MatchOnCovariates, robust);
        yield return Cox("true score", MatchOnTrueScore, asymptotic);

        string wrong = HazardRatioDesign.WrongFormula;
        foreach ((string model, string formula) in new[] { ("right", Linear), ("wrong", wrong) })
        {
            Study Weight(Study study) => study.WithPropensity(formula).WithAdjustment(Adjustment.Weighting());

            Study Augment(Study study) => study
                .WithPropensity(formula)
                .WithPrognostic(PrognosticModel.Cox("time", "status", Linear))
                .WithAdjustment(Adjustment.AugmentedWeighting().WithoutNormalization());

            bool inTable1 = model == "right" && design is { LogHazardRatio: 0, Overlap: not "perfect" };
            int resampled = inTable1 ? PaperSamples : AppendixSamples;
            yield return Cox($"{model} IPW", Weight, robust);
            yield return Cox($"{model} AIPW", Augment, VarianceMethod.None());
            yield return Cox($"{model} AIPW bootstrap", Augment, bootstrap, resampled);
            foreach (int matches in new[] { 1, 5 })
            {
                Study Match(Study study) =>
                    study.WithPropensity(formula).WithAdjustment(Adjustment.NearestNeighbor(matches));

                string name = $"{model} M={matches}";
                yield return Cox($"{name} software", Match, robust);
                yield return Cox($"{name} asymptotic", Match, asymptotic);
                yield return Cox($"{name} bootstrap", Match, bootstrap, resampled);
                yield return Cox($"{name} double 5", Match, resampling.WithStrata(5), resampled);
                yield return Cox($"{name} double 10", Match, resampling.WithStrata(10), resampled);
            }
        }
    }

    private static Study MatchOnTrueScore(Study study) =>
        study.WithPropensity(PropensityModel.Known("score")).WithAdjustment(Adjustment.NearestNeighbor(1));

    private static Study MatchOnCovariates(Study study) => study.WithAdjustment(
        Adjustment.CovariateMatching(Linear, 1).WithDistance(CovariateDistance.Euclidean).WithoutBiasCorrection());
}
