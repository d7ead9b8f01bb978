using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

// The R commands are in references.R. They use orthogonal polynomials, which span the same models.
public sealed class ScalingTests
{
    private const string Cubic = "year + I(year^2) + I(year^3)";

    private static readonly StudyData Years =
        StudyData.ReadCsv(Repository.PathOf("tests/PropensityMatching.Tests/Formulas/year-cubed.csv"));

    [Theory]
    [InlineData(Cubic)]
    [InlineData("I(year^3) + I(year^2) + year")]
    [InlineData("poly(year, 3, raw = TRUE)")]
    [InlineData("poly(year + 0.5, 3, raw = TRUE)")]
    [InlineData("year * I(year^2)")]
    [InlineData("I(year * 1e150) + I(year^2 * 1e-200) + I(year^3)")]
    public void Badly_scaled_columns_are_kept(string formula)
    {
        MeanDifferenceResult result = Weighted(formula).MeanDifference("y").Fit(Years);

        result.Difference.Estimate.ShouldBeNear(0.806917334907);
        result.Warnings.Should().NotContain(warning => warning.Code == WarningCode.ColumnsDropped);
    }

    [Fact]
    public void Their_coefficients_and_predictions_are_in_their_own_units()
    {
        FittedPropensity fit = PropensityModel.Logistic(Cubic).Fit(Years, "a");

        fit.Coefficients[3].Estimate.ShouldBeNear(0.25736932118864);
        fit.Coefficients[3].StandardError.ShouldBeNear(0.05130858221804);
        fit.Predict(Years).ShouldBeNear(fit.Scores, 1e-5);
    }

    [Fact]
    public void They_are_kept_in_Cox_and_linear_models()
    {
        Study study = Study.Of("hormon").WithAdjustment(Adjustment.OutcomeRegression(Cubic));

        Math.Log(study.HazardRatio("dtime", "death").Fit(Rotterdam).HazardRatio.Estimate).ShouldBeNear(0.498486896646);
        study.MeanDifference("dtime").Fit(Rotterdam).Difference.Estimate.ShouldBeNear(-335.4763135238);
    }

    [Fact]
    public void They_are_kept_in_prognostic_models_distances_and_bias_corrections()
    {
        double[] Effects(string formula) =>
        [
            .. new Adjustment[]
            {
                Adjustment.AugmentedWeighting(),
                Adjustment.CovariateMatching(formula, 1).WithDistance(CovariateDistance.Mahalanobis),
            }
            .Select(adjustment => Study.Of("hormon")
                .WithPropensity("age + nodes")
                .WithPrognostic(PrognosticModel.Linear("dtime", $"age + {formula}"))
                .WithAdjustment(adjustment)
                .MeanDifference("dtime")
                .WithVariance(VarianceMethod.None())
                .Fit(Rotterdam).Difference.Estimate),
        ];

        Effects(Cubic).ShouldBeNear(Effects("poly(year, 3)"));
    }

    [Fact]
    public void Many_rows_and_a_fourth_power_are_no_different()
    {
        StudyData repeated = Rotterdam.Take([.. Enumerable.Range(0, 12_000).Select(row => row % Rotterdam.RowCount)]);

        PropensityModel.Logistic("poly(year, 4, raw = TRUE)").Fit(repeated, "hormon").Scores
            .Zip(PropensityModel.Logistic("poly(year, 4)").Fit(repeated, "hormon").Scores, (raw, plain) => raw - plain)
            .Max(Math.Abs).Should().BeLessThan(1e-5);
    }

    [Theory]
    [InlineData("age + nodes + I(age / 3 - nodes / 7)", "I(age/3 - nodes/7)")]
    [InlineData(Cubic + " + I((year - 1985)^3)", "I((year - 1985)^3)")]
    [InlineData("year + I(year^2) + I((year - 1985.1)^2)", "I((year - 1985.1)^2)")]
    [InlineData("age + single", "single")]
    [InlineData("single + age", "age")]
    [InlineData("age + rounded", "rounded")]
    [InlineData("rounded + age", "age")]
    public void Collinear_columns_and_rounded_copies_are_dropped(string formula, string dropped)
    {
        StudyData data = Rotterdam
            .WithColumn("single", Rotterdam.Numbers("age").Select(age => (double)(float)(age / 7)))
            .WithColumn("rounded", Rotterdam.Numbers("age").Select(age => Math.Round(age / 7, 6)));

        PropensityModel.Logistic(formula).Fit(data, "hormon").Coefficients
            .Where(coefficient => double.IsNaN(coefficient.Estimate))
            .Select(coefficient => coefficient.Name).Should().Equal(dropped);
    }

    [Fact]
    public void Separation_names_the_column_of_its_own_arm()
    {
        // Among controls, only rows without the event have u; among the treated, only such rows have v.
        int[] rows = [.. Enumerable.Range(0, 400)];
        bool IsTreated(int row) => row % 2 == 1;
        bool HasEvent(int row) => row / 2 % 2 == 1;
        StudyData data = StudyData.Empty
            .WithColumn("a", rows.Select(IsTreated))
            .WithColumn("y", rows.Select(HasEvent))
            .WithColumn("u", rows.Select(row => row < 40 && (IsTreated(row) || !HasEvent(row))))
            .WithColumn("v", rows.Select(row => row >= 360 && (!IsTreated(row) || !HasEvent(row))));

        AdjustedSample sample = Study.Of("a")
            .WithPropensity("u + v")
            .WithPrognostic(PrognosticModel.Logistic("y", "u + v"))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .Adjust(data);

        sample.Warnings.Where(warning => warning.Code == WarningCode.PartialSeparation).Should().SatisfyRespectively(
            control => control.Message.Should().Contain("control arm, 'u' occurs"),
            treated => treated.Message.Should().Contain("treated arm, 'v' occurs"));
    }

    private static Study Weighted(string formula) =>
        Study.Of("a").WithPropensity(formula).WithAdjustment(Adjustment.Weighting());
}
