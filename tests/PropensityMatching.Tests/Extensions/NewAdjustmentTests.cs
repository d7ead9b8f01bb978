namespace PropensityMatching.Tests;

/// <summary>An adjustment with a fitted step of its own, written wholly in this file.</summary>
public class NewAdjustmentTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(600, seed: 5, intercept: -0.5);

    private static readonly Study Tilted = Study.Of("treated").WithAdjustment(new LinearBalancing("x1 + x2 + x3 + x4"));

    public static TheoryData<bool> InSurvey => [false, true];

    [Theory]
    [MemberData(nameof(InSurvey))]
    public void Its_default_error_is_the_jackknifes(bool inSurvey)
    {
        Study study = inSurvey ? Tilted.WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster")) : Tilted;
        MeanDifferenceEstimator mean = study.MeanDifference("y");
        HazardRatioEstimator hazard = study.HazardRatio("time", "status");

        mean.Fit(Data).Replicates.Should().BeEmpty("the default is analytic");
        ErrorOf(mean.Fit(Data)).ShouldBeNear(ErrorOf(mean.WithVariance(VarianceMethod.Jackknife()).Fit(Data)), 0.05);
        ErrorOf(hazard.Fit(Data))
            .ShouldBeNear(ErrorOf(hazard.WithVariance(VarianceMethod.Jackknife()).Fit(Data)), 0.05);
    }

    [Fact]
    public void Taking_its_weights_as_fixed_would_be_far_off_and_is_warned_of()
    {
        MeanDifferenceResult fixedWeights = Tilted.MeanDifference("y").WithVariance(VarianceMethod.Robust()).Fit(Data);

        ErrorOf(fixedWeights).Should().BeGreaterThan(1.2 * ErrorOf(Tilted.MeanDifference("y").Fit(Data)));
        fixedWeights.Warnings.Should().Contain(warning => warning.Code == WarningCode.DoubtfulVariance);
    }

    private static double ErrorOf(EffectResult result) => result.Effects[0].StandardError;

    /// <summary>Weights the controls by xᵀλ, with the λ that gives them the covariate totals of the treated.</summary>
    private sealed class LinearBalancing : Adjustment
    {
        public LinearBalancing(string formula)
            : base(new AdjustmentTraits(nameof(LinearBalancing)) { Estimands = [Estimand.Att] }) =>
            Covariates = Formula.Parse(formula);

        internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
            new LinearWeigher(sample, sample.Cohort.DesignOf(Covariates!).Regressors);

        private protected override IEnumerable<string?> Describe() => ["linear balancing"];
    }

    // λ solves Σ w (W − (1 − W) xᵀλ) x = 0. Negative weights are cut to zero, which is rare on this data.
    private sealed class LinearWeigher(SampleWeights sample, Regressors regressors) : Weigher(sample)
    {
        private readonly Cholesky _gram = new(regressors.ColumnCount);
        private readonly double[] _controls = new double[regressors.RowCount];
        private readonly double[] _factors = new double[regressors.RowCount];

        public override void Weigh(int[]? copies)
        {
            Sample.TargetRowWeights(Sample.TargetWeights);
            Vectors.Multiply(Sample.RowWeights, Cohort.Arms[Cohort.Control], _controls);
            var pass = new RowPass(regressors, Sample.Execution);
            pass.SumMoments(Sample.TargetWeights, _controls);
            _gram.Factor(pass.Curvature);
            double[] lambda = [.. pass.Gradient];
            _gram.Solve(lambda);
            pass.Predict(lambda, _factors);
            for (int row = 0; row < _factors.Length; row++)
            {
                Sample.Weights[row] = Sample.TargetWeights[row] + (_controls[row] * Math.Max(0, _factors[row]));
            }
        }

        public override Weigher For(SampleWeights replica, ScoreSet scores) => new LinearWeigher(replica, regressors);

        public override void Differentiate(Derivatives derivatives)
        {
            AddOwnTerms(derivatives);
            double[] byWeight = derivatives.In(Sample.Weights)!;
            double[] byFactor = [.. _controls.Select((weight, row) => _factors[row] > 0 ? weight * byWeight[row] : 0)];
            double[] residuals =
                [.. _controls.Select((weight, row) => Sample.TargetWeights[row] - (weight * _factors[row]))];
            derivatives.AddEstimationTerms(
                new EstimatingEquations(regressors, residuals, () => _controls, _gram, Sample.Execution), byFactor);
        }
    }
}
