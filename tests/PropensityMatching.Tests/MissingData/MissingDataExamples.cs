namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/missing-data.md and docs/subgroups.md.</summary>
public class MissingDataExamples
{
    [Fact]
    public void Policies_by_column()
    {
        Study study = Study.Of("treat")
            .WithPropensity("age + race + re75")
            .WithMissingValues(MissingValues.OwnCategory, "race")
            .WithMissingValues(MissingValues.DropRows, "re75", "re78");

        AdjustedSample sample = study.MeanDifference("re78").Fit(Gappy()).Sample;
        sample.Unmatched.Should().HaveCount(62 + 61);
        sample.Balance.Covariates.Should().Contain(covariate => covariate.Name == "race: (missing)");
    }

    [Fact]
    public void Imputing()
    {
        StudyData gappy = Gappy();

        IReadOnlyList<StudyData> completed = Imputation.ChainedEquations(count: 20)
            .Impute(gappy, "treat", "re78", "age", "race", "re75");

        PooledResult pooled = Study.Of("treat")
            .WithPropensity("age + race + re75")
            .WithAdjustment(Adjustment.Weighting())
            .MeanDifference("re78")
            .FitImputed(completed);

        Effect difference = pooled.Effects[0];
        double missing = pooled.FractionOfMissingInformation;
        BalanceTable balance = pooled.Balance;

        difference.DegreesOfFreedom.Should().BeLessThan(gappy.RowCount);
        missing.Should().BeInRange(0.01, 0.5);
        balance.Covariates.Should().Contain(covariate => covariate.Name == "re75");
    }

    [Fact]
    public void Attrition()
    {
        StudyData gappy = Gappy();

        MeanDifferenceResult result = Study.Of("treat")
            .WithPropensity("age + educ + re74")
            .WithAdjustment(Adjustment.Weighting())
            .WithAttrition("treat + age + educ + re74")
            .MeanDifference("re78")
            .Fit(gappy);

        result.Sample.Rows.Count(row => row.Status == RowStatus.MissingOutcome).Should().Be(61);
    }

    [Fact]
    public void Subgroups()
    {
        StudyData rotterdam = PublicData.Rotterdam;

        SubgroupResult<HazardRatioResult> bySize = Study.Of("hormon")
            .WithPropensity("age + nodes + pgr")
            .WithAdjustment(Adjustment.Weighting())
            .HazardRatio("dtime", "death")
            .FitSubgroups(rotterdam, by: "size");

        Console.WriteLine(bySize);
        double interaction = bySize.InteractionPValue;
        HazardRatioResult first = bySize.Results[0];   // of bySize.Levels[0]

        bySize.Levels.Should().HaveCount(3);
        interaction.Should().BeInRange(0, 1);
        first.HazardRatio.Should().Be(bySize.Effects[0]);
    }

    private static StudyData Gappy() => PublicData.Lalonde
        .Change("re75", (value, row) => row % 10 == 0 ? double.NaN : value)
        .Change("re78", (value, row) => row % 10 == 5 ? double.NaN : value)
        .WithColumn("race", row => row.Index % 10 == 7 ? null : row.Text("race"));
}
