namespace PropensityMatching.Tests;

/// <summary>An effect written wholly in this file: the ratio of the arms' standard deviations.</summary>
public class NewEffectTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(800, seed: 6, intercept: -0.5);

    private static readonly Study Matched = Study.Of("treated").WithPropensity("x1 + x2 + x3");

    public static TheoryData<bool> InSurvey => [false, true];

    [Theory]
    [MemberData(nameof(InSurvey))]
    public void Its_default_error_is_the_jackknifes(bool inSurvey)
    {
        Study weighted = Matched.WithAdjustment(Adjustment.Weighting());
        Study study = inSurvey ? weighted.WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster")) : weighted;
        SpreadResult byDefault = new SpreadEstimator(study).Fit(Data);
        SpreadResult jackknifed = new SpreadEstimator(study).WithVariance(VarianceMethod.Jackknife()).Fit(Data);

        byDefault.Replicates.Should().BeEmpty("the default is analytic");
        byDefault.Effects[0].StandardError.ShouldBeNear(jackknifed.Effects[0].StandardError, 0.05);
    }

    [Fact]
    public void It_gets_the_matching_variance_after_matching() =>
        new SpreadEstimator(Matched).Fit(Data).Methods.Variance.Should().StartWith("asymptotic");

    [Fact]
    public void It_is_refused_where_it_would_need_an_outcome_model()
    {
        Study regression = Matched.WithAdjustment(Adjustment.OutcomeRegression("x1"));

        Assert.Throws<InvalidOperationException>(() => new SpreadEstimator(regression))
            .Message.Should()
            .Match("*Valid adjustments for Spread:*Weighting*");
    }

    private sealed class SpreadEstimator(Study study)
        : Estimator<SpreadEstimator, SpreadResult>(study.Settings, new EffectTraits("Spread"), ["y"])
    {
        private protected override Options<SpreadEstimator> Declare(Options<SpreadEstimator> options) => options;

        private protected override SpreadResult Estimate(Analysis analysis) =>
            new(analysis.Run(new SpreadMeasure(analysis.Fit, analysis.ReadOutcome())));
    }

    private sealed record SpreadResult : EffectResult
    {
        public SpreadResult(Inference inference)
            : base(inference, "ratio of standard deviations", Contrast.OfArms(ContrastScale.Log)) =>
            Effects = [inference.Ratio("Ratio", Contrast.OfArms(ContrastScale.Log))!];

        public override IReadOnlyList<Effect> Effects { get; }
    }

    private sealed class SpreadMeasure(FittedSample fit, double[] outcomes) : EffectMeasure(fit, 2)
    {
        public override void Evaluate()
        {
            for (int arm = 0; arm < 2; arm++)
            {
                Values[arm] = Math.Sqrt(MeanIn(arm, SquaredDeviations(arm)));
            }
        }

        public override EffectMeasure For(FittedSample replica) => new SpreadMeasure(replica, outcomes);

        // The variance is a mean of squared deviations, and the root halves its relative error.
        public override Influence Linearize(int value) =>
            MeanMeasure.Linearize(Sample, value, SquaredDeviations(value), Averaging.Normalized, 0.5 / Values[value]);

        private double[] SquaredDeviations(int arm)
        {
            double mean = MeanIn(arm, outcomes);
            return Array.ConvertAll(outcomes, outcome => (outcome - mean) * (outcome - mean));
        }

        private double MeanIn(int arm, double[] values)
        {
            double[] weights = Sample.WeightsOf(arm, new double[values.Length]);
            return Vectors.Dot(weights, values) / Vectors.Sum(weights);
        }
    }
}
