namespace PropensityMatching.Tests;

public class SampleReuseTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(400, seed: 3, intercept: -0.5).WithReplicateWeights();

    private static readonly Study Weighted =
        Study.Of("treated").WithPropensity("x1 + x2").WithAdjustment(Adjustment.Weighting());

    [Fact]
    public void A_sample_of_another_survey_design_is_refused()
    {
        string[] columns = [.. SimulatedCohort.BootstrapColumns];
        SurveyDesign survey = SurveyDesign.Of("weight");
        SurveyDesign[] others =
        [
            survey.WithBrrWeights(columns, fay: 0.5),
            survey.WithBrrWeights(columns).WithDegreesOfFreedom(5),
            survey.WithBootstrapWeights(columns, multiplier: 0.3),
            survey.WithBrrWeights([columns[0], "weight", .. columns[2..]]),
        ];
        AdjustedSample sample = Weighted.WithSurvey(survey.WithBrrWeights(columns)).Adjust(Data);

        others.Should().AllSatisfy(other =>
            Assert.Throws<ArgumentException>(() => Weighted.WithSurvey(other).MeanDifference("y").Fit(sample)));
        Weighted.WithSurvey(others[0]).MeanDifference("y").Fit(Data).Methods.Survey
            .Should().Contain("Fay's factor 0.5");
    }

    [Fact]
    public void Learners_without_equality_are_judged_by_their_scores()
    {
        static Study With(double slope) =>
            Weighted.WithPropensity(PropensityModel.Learned("x1", new FixedSlope(slope)));
        AdjustedSample sample = With(0.5).Adjust(Data);

        With(0.5).MeanDifference("y").Fit(sample).Should().Be(With(0.5).MeanDifference("y").Fit(Data));
        Assert.Throws<ArgumentException>(() => With(0.1).MeanDifference("y").Fit(sample));
    }

    [Fact]
    public void A_result_outlives_its_token_and_a_reused_sample_heeds_the_new_one()
    {
        using var expired = new CancellationTokenSource();
        AdjustedSample sample = Weighted.Adjust(Data, expired.Token);
        HazardRatioResult result = Weighted.HazardRatio("time", "status").Fit(Data, expired.Token);
        expired.Cancel();

        result.Curves.Should().NotBeNull();
        Weighted.HazardRatio("time", "status").Fit(sample).Should().Be(result);

        using var live = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => Weighted.MeanDifference("y")
            .WithVariance(VarianceMethod.Bootstrap(500))
            .Fit(sample, new Cancelling(live), live.Token))
            .CancellationToken.Should().Be(live.Token);
    }

    private sealed class Cancelling(CancellationTokenSource source) : IProgress<ReplicateProgress>
    {
        public void Report(ReplicateProgress value) => source.Cancel();
    }

    private sealed class FixedSlope(double slope) : ILearner
    {
        public Func<double[][], double[]> Train(TrainingSet training, CancellationToken cancellationToken) =>
            rows => Array.ConvertAll(rows, row => 1 / (1 + Math.Exp(-slope * row[0])));
    }
}
