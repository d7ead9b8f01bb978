namespace PropensityMatching.Tests;

public class ImbalanceWarningTests
{
    private const string Skewed = "x0 + x1 + x2 + x3";

    private static readonly Study Weighted = Study.Of("treated").WithAdjustment(Adjustment.Weighting());

    [Fact]
    public void Columns_that_act_through_their_logarithms_are_named_and_the_advice_works()
    {
        StudyData data = Lognormal(index: row => 0.35 * Total(row, Math.Log), rows: 2000);

        MeanDifferenceResult straight = Fit(Skewed, data);
        MeanDifferenceResult bent = Fit($"{Skewed} + log(x0) + log(x1) + log(x2) + log(x3)", data);

        straight.Warnings.ShouldWarn(WarningCode.PoorBalance, "*'log(x?)'*Add such terms*");
        straight.Warnings.ShouldWarn(WarningCode.ResidualBias, "*'log(x?)'*");
        bent.Warnings.ShouldNotWarn(WarningCode.PoorBalance);
        bent.Warnings.ShouldNotWarn(WarningCode.ResidualBias);
    }

    [Fact]
    public void Skewed_columns_that_act_as_they_stand_are_seldom_blamed() =>
        Enumerable.Range(1, 40)
            .Select(seed => Lognormal(row => 0.15 * (Total(row, x => x) - 6), rows: 400, seed))
            .Count(data => Weighted.WithPropensity(Skewed).Adjust(data).Imbalances.Any(found => found.IsAdded))
            .Should().BeLessThan(5);

    [Fact]
    public void A_column_with_zeros_gets_a_logarithm_that_exists()
    {
        StudyData data = Lognormal(row => Math.Log(row.Number("x0")), rows: 2000)
            .Change("x0", (value, _) => Math.Floor(10 * value));

        Fit("x0", data).Warnings.ShouldWarn(WarningCode.PoorBalance, "*'log1p(x0)'*");
    }

    [Fact]
    public void An_imbalance_that_one_heavy_row_makes_is_reported()
    {
        StudyData data = SimulatedCohort.Draw(2000, seed: 1).Change("score", (_, _) => 0.5);
        int heavy = data.Numbers("treated").ToList().IndexOf(1);
        Study study = Weighted.WithPropensity(PropensityModel.Known("score")).WithBalance("x6");
        data = data.Change("score", (score, row) => row == heavy ? 0.015 : score);

        study.Adjust(data).Warnings.ShouldNotWarn(WarningCode.ConcentratedWeights);
        study.Adjust(data.Change("x6", (value, row) => row == heavy ? 12 : value))
            .Warnings.ShouldWarn(WarningCode.ConcentratedWeights, "*'x6'*mostly because of 1 row *");
    }

    // The logit of a separated row is far out. Beside the columns, it once stood in for the last of them.
    [Fact]
    public void A_stated_bias_is_near_what_refitting_removes_whatever_the_order_of_the_columns()
    {
        var random = new RandomStream(seed: 1, stream: 1L << 45);
        StudyData data = SimulatedCohort.Draw(3000, seed: 1)
            .WithColumn("index", row => (0.4 * row.Number("x1")) + (0.25 * Math.Pow(row.Number("x1"), 2)))
            .WithColumn("rare", row => row.Index < 6 ? 1 : 0)
            .WithColumn("treated", row =>
                row.Index >= 6 && IsTreated(row.Number("index") - 1, random.NextUniform()) ? 1 : 0)
            .WithColumn("y", row => row.Number("index") + row.Number("x2") + random.NextNormal());
        double removed = Fit("rare + x1 + x2", data).Difference.Estimate
            - Fit("rare + x1 + x2 + I(x1^2)", data).Difference.Estimate;

        foreach (string formula in new[] { "rare + x1 + x2", "x2 + x1 + rare" })
        {
            string message = Fit(formula, data).Warnings.Single(each => each.Code == WarningCode.ResidualBias).Message;
            string size = message.Split("by about ")[1].Split(',')[0];

            double.Parse(size, System.Globalization.CultureInfo.InvariantCulture).ShouldBeNear(removed, 0.3);
        }
    }

    private static MeanDifferenceResult Fit(string formula, StudyData data) =>
        Weighted.WithPropensity(formula).MeanDifference("y").Fit(data);

    private static double Total(StudyRow row, Func<double, double> form) =>
        Enumerable.Range(0, 4).Sum(column => form(row.Number($"x{column}")));

    private static bool IsTreated(double logit, double uniform) => uniform * (1 + Math.Exp(-logit)) < 1;

    private static StudyData Lognormal(Func<StudyRow, double> index, int rows, int seed = 1)
    {
        var random = new RandomStream(seed, stream: 1L << 45);
        StudyData data = StudyData.Empty;
        for (int column = 0; column < 4; column++)
        {
            data = data.WithColumn($"x{column}", Enumerable.Range(0, rows).Select(_ => Math.Exp(random.NextNormal())));
        }

        return data
            .WithColumn("treated", row => IsTreated(index(row) - 0.5, random.NextUniform()) ? 1 : 0)
            .WithColumn("y", row => index(row) + random.NextNormal());
    }
}
