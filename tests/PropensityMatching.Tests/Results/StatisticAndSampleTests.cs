using static PropensityMatching.Tests.Outcomes;

namespace PropensityMatching.Tests;

public class StatisticAndSampleTests
{
    private const int Replicates = 12;

    private static readonly StudyData Data = SimulatedCohort.Draw(240, seed: 1, intercept: -0.4)
        .WithReplicateWeights()
        .Change("x2", (value, row) => row % 17 == 0 ? double.NaN : value);

    private static readonly Study Plain = Study.Of("treated")
        .WithPropensity("x1 + x2 + x3")
        .WithPrognostic(PrognosticModel.Linear("y", "x1 + x2 + x3"))
        .WithMissingValues(MissingValues.DropRows);

    private static readonly Study Weighted = Plain.WithAdjustment(Adjustment.Weighting());
    private static readonly Study Clustered = Weighted.WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster"));

    private static readonly Dictionary<string, (Study Study, VarianceMethod Engine)> Engines = new()
    {
        ["bootstrap"] = (Weighted, VarianceMethod.Bootstrap(Replicates)),
        ["bootstrap of pairs"] =
            (Plain.WithAdjustment(Adjustment.OptimalPairs()), VarianceMethod.Bootstrap(Replicates)),
        ["two-stage, corrected"] =
            (Plain.WithAdjustment(Adjustment.DoubleScore(2)), VarianceMethod.TwoStageReplication(Replicates)),
        ["two-stage"] = (Plain, VarianceMethod.TwoStageReplication(Replicates)),
        ["jackknife"] = (Clustered, VarianceMethod.Jackknife()),
        ["Rao-Wu"] = (Clustered, VarianceMethod.RaoWuBootstrap(Replicates)),
        ["Sitter"] = (Clustered, VarianceMethod.SitterBootstrap(Replicates)),
        ["shipped"] = (
            Weighted.WithSurvey(SurveyDesign.Of("weight").WithBootstrapWeights(SimulatedCohort.BootstrapColumns)),
            VarianceMethod.ReplicateWeights()),
    };

    public static TheoryData<string> EngineNames => [.. Engines.Keys];

    public static TheoryData<int> Adjustments => [.. Enumerable.Range(0, Case.Adjustments.Length)];

    [Theory]
    [MemberData(nameof(EngineNames))]
    public void A_callers_mean_difference_is_the_built_in_one(string name)
    {
        (Study study, VarianceMethod engine) = Engines[name];

        Effect own =
            study.Statistic(weights => Mean(weights, 1) - Mean(weights, 0)).WithVariance(engine).Fit(Data).Value;

        Effect builtIn = study.MeanDifference("y").WithVariance(engine).Fit(Data).Difference;
        new[] { own.Estimate, own.StandardError, own.Upper }
            .ShouldBeNear([builtIn.Estimate, builtIn.StandardError, builtIn.Upper]);
    }

    [Fact]
    public void What_a_statistic_cannot_use_is_refused()
    {
        Refusal<InvalidOperationException>(
            () => Weighted.Statistic(_ => 1).WithVariance(VarianceMethod.Linearization()), "*Valid here*Bootstrap*");
        Refusal<EstimationException>(() => Weighted.Statistic(_ => double.NaN).Fit(Data), "The statistic is NaN*");
    }

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void A_sample_gives_the_result_of_its_data_however_often_it_is_used(int index)
    {
        Study study = Plain.WithAdjustment(Case.Adjustments[index]);
        AdjustedSample sample = study.Adjust(Data);
        void Check<TSelf, TResult>(Estimator<TSelf, TResult> estimator)
            where TSelf : Estimator<TSelf, TResult>
            where TResult : EffectResult =>
            Assert.True(estimator.Fit(sample).Equals(estimator.Fit(Data)), $"{estimator}");

        Check(study.MeanDifference("y"));
        if (study.Settings.Traits.Averaging == Averaging.Normalized)
        {
            FollowUp followUp = FollowUp.Of("time", "status");
            Check(study.HazardRatio(followUp));
            Check(study.RestrictedMean(followUp, 2));
            Check(study.Risk(followUp, 1));
            Check(study.Rate(followUp));
        }

        Check(study.MeanDifference("y"));
    }

    [Fact]
    public void A_sample_of_another_study_or_with_rows_that_lack_the_outcome_is_refused()
    {
        AdjustedSample sample = Weighted.Adjust(Data.Change("x6", (value, row) => row == 1 ? double.NaN : value));
        Study truncated = Weighted.WithAdjustment(Adjustment.Weighting().WithTruncation(5));

        Refusal<ArgumentException>(() => truncated.MeanDifference("y").Fit(sample), "*another study*truncated at 5*");
        Refusal<StudyDataException>(() => Weighted.MeanDifference("x6").Fit(sample), "*'x6' is missing*");
    }

    private static double Mean(ReadOnlySpan<double> weights, int arm)
    {
        IReadOnlyList<double> arms = Data.Numbers("treated");
        double[] inArm = [.. weights.ToArray().Select((weight, row) => arms[row] == arm ? weight : 0)];
        return inArm.Zip(Data.Numbers("y"), (weight, y) => weight * y).Sum() / inArm.Sum();
    }
}
