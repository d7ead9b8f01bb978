using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace PropensityMatching.Tests;

public class KeyAndCovarianceTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(600, seed: 4, intercept: -0.3);
    private static readonly Study Matched = Study.Of("treated").WithPropensity("x1 + x2");
    private static readonly Study Weighted = Matched.WithAdjustment(Adjustment.Weighting());
    private static readonly FollowUp Death = FollowUp.Of("time", "status");

    [Fact]
    public void Every_effect_has_its_key()
    {
        static string Keys(EffectResult result) => string.Join(' ', result.Effects.Select(effect => effect.Key));

        Keys(Weighted.HazardRatio(Death).Fit(Data)).Should().Be("HazardRatio LogHazardRatio");
        Keys(Weighted.MeanDifference("status").Fit(Data)).Should().Be("Difference Ratio OddsRatio Treated Control");
        Keys(Weighted.Risk(Death, 1.5).Fit(Data)).Should().Be("Difference@1.5 Ratio@1.5 Treated@1.5 Control@1.5");
        Keys(Weighted.RestrictedMean(Death, 2).Fit(Data)).Should().Be("Difference Ratio Treated Control");
        Keys(Weighted.Rate(Death).Fit(Data)).Should().Be("Difference Ratio Treated Control");
        Keys(Weighted.SurvivalTime(Death, 0.999).Fit(Data)).Should().Be("Difference Treated Control");
        Keys(Weighted.QuantileDifference("y", 0.5).WithVariance(VarianceMethod.None()).Fit(Data))
            .Should().Be("Difference@0.5 Treated@0.5 Control@0.5");
        Weighted.Rate(Death).FitImputed([Data, Data]).Effects[1].Key.Should().Be("Ratio");
    }

    // By hand: without censoring, risks are shares, and Cov(F(s), F(t)) = F(s)(1 − F(t)) / n.
    [Fact]
    public void The_covariance_of_risks_at_two_times_is_the_multinomial_one()
    {
        StudyData followed = Data.WithColumn("status", _ => 1.0);
        RiskResult risks = Study.Of("treated").WithAdjustment(Adjustment.None()).Risk(Death, 0.5, 1.5).Fit(followed);
        double expected = risks.Treated[0].Estimate * (1 - risks.Treated[1].Estimate) / risks.Sample.Treated.RowCount;

        risks.CovarianceOf("Treated@0.5", "Treated@1.5").Should().BeApproximately(expected, 1e-12);
        risks.CovarianceOf("Treated@0.5", "Control@1.5").Should().BeApproximately(0, 1e-12);
        Assert.Throws<ArgumentException>(() => risks.CovarianceOf("Treated", "Control"));
    }

    [Fact]
    public void Every_engine_gives_the_covariance_that_its_difference_implies()
    {
        MeanDifferenceEstimator[] estimators =
        [
            Weighted.MeanDifference("y"),
            Weighted.MeanDifference("y").WithVariance(VarianceMethod.Bootstrap(60)),
            Matched.MeanDifference("y"),
            Matched.MeanDifference("y").WithVariance(VarianceMethod.Asymptotic().WithPublishedForm()),
        ];
        foreach (MeanDifferenceResult result in estimators.Select(estimator => estimator.Fit(Data)))
        {
            double sum = result.CovarianceOf("Treated", "Treated") + result.CovarianceOf("Control", "Control");

            (sum - (2 * result.CovarianceOf("Treated", "Control")))
                .Should().BeApproximately(Math.Pow(result.Difference.StandardError, 2), 1e-12);
        }
    }

    [Fact]
    public void No_public_record_prints_numbers_in_the_current_culture()
    {
        IEnumerable<string> leftToTheCompiler =
            from type in typeof(Study).Assembly.ExportedTypes
            where type.GetMethod(nameof(ToString), [])?.GetCustomAttribute<CompilerGeneratedAttribute>() is not null
            where type.GetProperties()
                .Any(property => $"{property.PropertyType}".Contains("Double", StringComparison.Ordinal))
            select type.Name;
        string.Join(", ", leftToTheCompiler).Should().BeEmpty();

        CultureInfo current = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        string printed = new ResultSummary { Tau = 1.5 }.ToString();
        CultureInfo.CurrentCulture = current;
        printed.Should().Contain("Tau = 1.5");
    }
}
