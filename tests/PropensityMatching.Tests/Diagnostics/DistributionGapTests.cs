namespace PropensityMatching.Tests;

/// <summary>The Kolmogorov–Smirnov distance against its definition.</summary>
public class DistributionGapTests
{
    [Theory]
    [InlineData("x1")]
    [InlineData("x3")]
    [InlineData("exp(5 * x1)")]
    [InlineData("I(x2 > 0)")]
    [InlineData("pmax(x1, 0)")]
    public void It_is_the_largest_gap_at_any_value(string term)
    {
        StudyData data = SimulatedCohort.Draw(700, seed: 4);
        double[] values = term switch
        {
            "exp(5 * x1)" => [.. data.Numbers("x1").Select(x => Math.Exp(5 * x))],
            "I(x2 > 0)" => [.. data.Numbers("x2").Select(x => x > 0 ? 1.0 : 0)],
            "pmax(x1, 0)" => [.. data.Numbers("x1").Select(x => Math.Max(x, 0))],
            _ => [.. data.Numbers(term)],
        };
        AdjustedSample sample = Study.Of("treated").WithPropensity("x1 + x2").WithBalance("z")
            .Adjust(data.WithColumn("z", values));
        SampleRow[] rows = [.. sample.Rows];
        double ShareUpTo(double limit, bool isTreated) =>
            rows.Where((row, index) => row.IsTreated == isTreated && values[index] <= limit).Sum(row => row.Weight)
            / rows.Where(row => row.IsTreated == isTreated).Sum(row => row.Weight);

        sample.Balance.Covariates.Single(covariate => covariate.Name == "z").After.KolmogorovSmirnov
            .ShouldBeNear(values.Max(value => Math.Abs(ShareUpTo(value, true) - ShareUpTo(value, false))));
    }
}
