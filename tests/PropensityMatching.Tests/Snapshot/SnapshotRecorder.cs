using System.Globalization;

namespace PropensityMatching.Tests;

/// <summary>
/// Fits every combination through the public API. A heading names the estimand, the sampling and the effect. Each line
/// under it has the variance; the main estimate, its error and its degrees of freedom; the totals of all the result's
/// estimates and errors; and the warnings. The default also gives the method that was chosen.
/// </summary>
internal static class SnapshotRecorder
{
    private const int Replicates = 12;
    private const string Covariates = "x1 + x2 + x3";

    public static readonly Dictionary<string, Adjustment> Adjustments = new()
    {
        ["none"] = Adjustment.None(),
        ["nearest-neighbor"] = Adjustment.NearestNeighbor(2),
        ["covariate-matching"] = Adjustment.CovariateMatching(Covariates, 2),
        ["double-score"] = Adjustment.DoubleScore(2),
        ["prognostic-score"] = Adjustment.PrognosticScore(2),
        ["greedy-pairs"] = Adjustment.GreedyPairs(),
        ["optimal-pairs"] = Adjustment.OptimalPairs(),
        ["full-matching"] = Adjustment.FullMatching(),
        ["entropy-balancing"] = Adjustment.EntropyBalancing(Covariates),
        ["stratification"] = Adjustment.Stratification(4),
        ["weighting"] = Adjustment.Weighting(),
        ["augmented-weighting"] = Adjustment.AugmentedWeighting(),
        ["multiply-robust-weighting"] = Adjustment.MultiplyRobustWeighting(),
        ["score-regression"] = Adjustment.ScoreRegression(),
        ["outcome-regression"] = Adjustment.OutcomeRegression(Covariates),
    };

    private static readonly StudyData Data =
        SimulatedCohort.Draw(240, seed: 13, intercept: -0.6).WithReplicateWeights();

    private static readonly Dictionary<string, SurveyDesign?> Samplings = new()
    {
        ["cohort"] = null,
        ["clusters"] = SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster"),
        ["jackknife weights"] =
            SurveyDesign.Of("weight").WithJackknifeWeights(SimulatedCohort.JackknifeColumns, 23.0 / 24),
        ["bootstrap weights"] = SurveyDesign.Of("weight").WithBootstrapWeights(SimulatedCohort.BootstrapColumns),
    };

    private static readonly Dictionary<string, VarianceMethod?> Variances = new()
    {
        ["default"] = null,
        ["robust"] = VarianceMethod.Robust(),
        ["linearized"] = VarianceMethod.Linearization(),
        ["asymptotic"] = VarianceMethod.Asymptotic(),
        ["small"] = VarianceMethod.Asymptotic().WithSmallSampleCorrection(),
        ["published"] = VarianceMethod.Asymptotic().WithPublishedForm(),
        ["murray"] = VarianceMethod.Murray(),
        ["hosmer"] = VarianceMethod.Hosmer(),
        ["double"] = VarianceMethod.DoubleResampling(Replicates),
        ["double-rows"] = VarianceMethod.DoubleResampling(Replicates).WithRowResampling(),
        ["two-stage"] = VarianceMethod.TwoStageReplication(Replicates),
        ["jackknife"] = VarianceMethod.Jackknife(),
        ["jackknife-fixed"] = VarianceMethod.Jackknife().WithoutRefit(),
        ["shipped"] = VarianceMethod.ReplicateWeights(),
        ["shipped-fixed"] = VarianceMethod.ReplicateWeights().WithoutRefit(),
        ["bootstrap"] = VarianceMethod.Bootstrap(Replicates),
        ["bootstrap-fixed"] = VarianceMethod.Bootstrap(Replicates).WithoutRefit(),
        ["sitter"] = VarianceMethod.SitterBootstrap(Replicates),
        ["sitter-fixed"] = VarianceMethod.SitterBootstrap(Replicates).WithoutRefit(),
        ["rao-wu"] = VarianceMethod.RaoWuBootstrap(Replicates),
        ["rao-wu-fixed"] = VarianceMethod.RaoWuBootstrap(Replicates).WithoutRefit(),
        ["none"] = VarianceMethod.None(),
    };

    public static IEnumerable<string> Record(Adjustment adjustment) =>
        from estimand in Enum.GetValues<Estimand>()
        from sampling in Samplings
        from line in RecordEffects(StudyOf(adjustment, estimand, sampling.Value), $"# {estimand}, {sampling.Key}")
        select line;

    /// <summary>Default fits of enough rows for a regression to sum its curvature in single precision.</summary>
    public static IEnumerable<string> RecordLarge()
    {
        StudyData data = SimulatedCohort.Draw(5000, seed: 13, intercept: -0.6);
        foreach (string name in (string[])["nearest-neighbor", "double-score", "weighting", "augmented-weighting"])
        {
            Study study = StudyOf(Adjustments[name], Estimand.Att, survey: null);
            Study ofOutcome = study.WithPrognostic(PrognosticModel.Linear("y", Covariates));
            Study ofSurvival = study.WithPrognostic(PrognosticModel.Cox("time", "status", Covariates));
            yield return $"{name}, mean\t{Describe(ofOutcome.MeanDifference("y").Fit(data))}".TrimEnd();
            yield return $"{name}, hazard\t{Describe(ofSurvival.HazardRatio("time", "status").Fit(data))}".TrimEnd();
        }
    }

    private static Study StudyOf(Adjustment adjustment, Estimand estimand, SurveyDesign? survey)
    {
        Study study = Study
            .Of("treated")
            .WithAdjustment(adjustment)
            .WithEstimand(estimand)
            .WithPropensity(Covariates)
            .WithMaxThreads(1);
        return survey is null ? study : study.WithSurvey(survey);
    }

    private static string[] RecordEffects(Study study, string heading)
    {
        var followUp = FollowUp.Of("time", "status");
        Study ofSurvival = study.WithPrognostic(PrognosticModel.Cox("time", "status", Covariates));
        Study ofOutcome = study.WithPrognostic(PrognosticModel.Linear("y", Covariates));
        return
        [
            .. RecordVariances<HazardRatioEstimator, HazardRatioResult>(
                $"{heading}, hazard ratio",
                () => ofSurvival.HazardRatio("time", "status")),
            .. RecordVariances<RestrictedMeanEstimator, RestrictedMeanResult>(
                $"{heading}, restricted mean",
                () => ofSurvival.RestrictedMean("time", "status", 2)),
            .. RecordVariances<RiskEstimator, RiskResult>(
                $"{heading}, risks",
                () => ofSurvival.Risk(followUp, 1, 2)),
            .. RecordVariances<SurvivalTimeEstimator, SurvivalTimeResult>(
                $"{heading}, survival time",
                () => ofSurvival.SurvivalTime(followUp, 0.43)),
            .. RecordVariances<RateEstimator, RateResult>(
                $"{heading}, rate",
                () => ofSurvival.Rate(followUp)),
            .. RecordVariances<MeanDifferenceEstimator, MeanDifferenceResult>(
                $"{heading}, mean",
                () => ofOutcome.MeanDifference("y")),
            .. RecordVariances<QuantileDifferenceEstimator, QuantileDifferenceResult>(
                $"{heading}, quantiles",
                () => ofOutcome.QuantileDifference("y", 0.43, 0.61)),
        ];
    }

    private static List<string> RecordVariances<TEstimator, TResult>(string heading, Func<TEstimator> create)
        where TEstimator : Estimator<TEstimator, TResult>
        where TResult : EffectResult
    {
        TEstimator estimator;
        try
        {
            estimator = create();
        }
        catch (InvalidOperationException)
        {
            return [$"{heading}: refused"];
        }

        List<string> lines = [heading];
        List<string> refused = [];
        foreach ((string name, VarianceMethod? variance) in Variances)
        {
            try
            {
                EffectResult result = (variance is null ? estimator : estimator.WithVariance(variance)).Fit(Data);
                lines.Add($"{name}\t{Describe(result)}\t{(variance is null ? result.Methods.Variance : "")}".TrimEnd());
            }
            catch (InvalidOperationException)
            {
                refused.Add(name);
            }
            catch (EstimationException)
            {
                lines.Add($"{name}\tcannot be fitted");
            }
        }

        return [.. lines, $"refused\t{string.Join(' ', refused)}"];
    }

    private static string Describe(EffectResult result)
    {
        double[] figures =
        [
            result.Effects[0].Estimate,
            result.Effects[0].StandardError,
            result.DegreesOfFreedom,
            result.Effects.Sum(effect => effect.Estimate),
            result.Effects.Sum(effect => effect.StandardError),
        ];
        string warnings = string.Join(' ', result.Warnings.Select(warning => $"{warning.Code}").Order());
        return string.Join(
            '\t', [.. figures.Select(figure => figure.ToString("G11", CultureInfo.InvariantCulture)), warnings]);
    }
}
