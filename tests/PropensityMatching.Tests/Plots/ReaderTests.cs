using System.Globalization;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>What a report must get right for the reader of a paper.</summary>
public class ReaderTests
{
    private static readonly FollowUp Death = FollowUp.Of("dtime", "death");
    private static readonly Study Paired = Hormone.WithAdjustment(Adjustment.GreedyPairs());
    private static readonly Study Weighted = Hormone.WithAdjustment(Adjustment.Weighting());

    [Fact]
    public void A_category_of_missing_values_counts_in_the_baseline_table_as_in_the_balance_table()
    {
        StudyData data = Rotterdam.Change("grade", (grade, row) => row % 3 == 0 ? double.NaN : grade)
            .WithLabel("grade", "Tumour grade");
        MeanDifferenceResult result = Weighted.WithPropensity("factor(grade) + age")
            .WithMissingValues(MissingValues.OwnCategory).MeanDifference("recur").Fit(data);

        BaselineRow[] levels = [.. result.Sample.Baseline().Rows.Where(row => row.Column == "grade")];

        levels.Select(row => row.Level).Should().Equal("2", "3", "(missing)");
        levels.Select(row => row.DifferenceBefore).ShouldBeNear(result.Sample.Balance.Covariates
            .Where(term => term.Name.Contains("grade")).Select(term => term.Before.StandardizedDifference), 1e-3);
        new Page(result.ToHtml()).Methods.Should().Contain("Missing values of Tumour grade were taken as a category");
    }

    [Fact]
    public void A_matched_effect_has_the_events_of_the_matched_rows()
    {
        HazardRatioResult result = Paired.HazardRatio(Death).Fit(Rotterdam);
        double deaths = result.Sample.Rows
            .Where(row => row is { IsTreated: false, Weight: > 0 }).Sum(row => Rotterdam.Numbers("death")[row.Index]);

        new Page(result.ToHtml()).Rows("Outcome").Should()
            .StartWith(["death|159/339|1,113/2,643", $"Matched rows|159/339|{deaths}/339"]);
    }

    // R's weighted.mean gives 0.1007 and 0.1231.
    [Fact]
    public void A_survey_has_unweighted_counts_with_weighted_percentages()
    {
        MeanDifferenceResult result = Sex.WithAdjustment(Adjustment.Weighting()).MeanDifference("HI_CHOL").Fit(Nhanes);
        var page = new Page(result.ToHtml());

        page.Rows("Outcome")[0].Should().Match("HI_CHOL|*/* (12.3%)|*/* (10.1%)");
        page.Rows("Characteristic").Where(row => row.Length > 1 && row[1] == '|')
            .Sum(row => int.Parse(
                row.Split('|')[1].Split(' ')[0], NumberStyles.AllowThousands, CultureInfo.InvariantCulture))
            .Should().Be(result.Sample.Treated.RowCount, "those are the levels of race");
    }

    [Fact]
    public void Warnings_are_grouped_and_have_no_names_from_the_library()
    {
        StudyData data = Rotterdam.WithLevelLabels("hormon", ("1", "Therapy"), ("0", "None"));
        Study study = Hormone.WithPropensity("age").WithBalance("nodes");
        EffectResult[] results =
        [
            study.HazardRatio(Death).WithVariance(VarianceMethod.Robust()).Fit(data),
            study.HazardRatio("rtime", "recur").WithVariance(VarianceMethod.Bootstrap(20)).Fit(data),
        ];

        string[] items = new Page(StudyReport.Of("A study").WithOutcome("Death", results[0])
            .WithOutcome("Recurrence", results[1]).ToHtml()).Warnings;

        items.Should().HaveCount(results.SelectMany(result => result.Warnings).DistinctBy(each => each.Code).Count())
            .And.ContainMatch("The standard errors are in doubt. Death: The variance method ignores the matching*")
            .And.ContainMatch("The arms still differ.*'nodes'*");
        string.Concat(items).Should().NotMatchRegex(@"VarianceMethod|Study\.|With[A-Z]|Adjustment\.|\[[A-Z]");
    }

    [Fact]
    public void Outcomes_with_the_same_effect_share_a_sentence_and_a_rare_one_rises()
    {
        StudyData data = Rotterdam.Change("death", (death, row) => row % 10 == 0 ? death : 0);
        var page = new Page(StudyReport.Of("A study")
            .WithOutcome("Death", Weighted.HazardRatio(Death).Fit(data))
            .WithOutcome("Recurrence", Weighted.HazardRatio("rtime", "recur").Fit(data))
            .ToHtml());

        page.Methods.Should()
            .Contain("For “Death” and “Recurrence” we estimated the marginal hazard ratio of each event");
        page.Captions.Should().ContainMatch("*Death. Adjusted incidence*")
            .And.ContainMatch("*Recurrence. Adjusted survival*");
    }

    [Fact]
    public void The_methods_name_covariates_in_words()
    {
        StudyData data = Rotterdam.WithLabel("age", "Age").WithLabel("grade", "Grade").WithLabel("er", "ER + PR");
        Study study = Weighted.WithPropensity("age + I(age^2) + factor(grade) + log(er + 1)");

        new Page(study.MeanDifference("recur").Fit(data).ToHtml()).Methods.Should()
            .Contain("logistic regression on Age, the square of Age, Grade and log(ER + PR + 1)");
    }

    [Fact]
    public void An_arm_without_events_and_a_rate_of_counts_are_reported()
    {
        StudyData data = FewEventsTests.Trial(treatedEvents: 30, controlEvents: 0);
        Study study = Study.Of("a").WithPropensity("x").WithAdjustment(Adjustment.Weighting());
        CountRateResult rate = study.CountRate("y", "time").WithRatesPer(100).Fit(data);

        var page = new Page(StudyReport.Of("A study")
            .WithOutcome("Count", rate)
            .WithOutcome("Event", study.HazardRatio("time", "y").Fit(data), study.MeanDifference("y").Fit(data))
            .ToHtml());

        page.Rows("Outcome").Should().ContainMatch("Count|30/*|0/*")
            .And.ContainMatch($"Rate difference per 100 units of time|*|{rate.Difference.Estimate:F2} (*")
            .And.ContainMatch("Hazard ratio|||Inf (* to Inf)|Inf (* to Inf)|*");
        page.Text.Should().NotContain("NaN");
    }

    [Fact]
    public void The_designs_that_were_compared_have_a_table_and_a_plot()
    {
        var comparison = DesignComparison.Of(
            Rotterdam, new Dictionary<string, Study> { ["Pairs"] = Paired, ["Weights"] = Weighted });

        var page = new Page(StudyReport.Of("A study").WithOutcome("Death", Paired.HazardRatio(Death).Fit(Rotterdam))
            .WithDesigns(comparison).ToHtml());
        using ScottPlot.Plot plot = comparison.PlotBalance();

        page.Rows("Design").Should().HaveCount(2)
            .And.ContainMatch($"Pairs|ATT|{comparison.Designs[0].LargestDifference:F3}|*|339.0|339.0|0");
        plot.Series("Weights").Max(point => point.X).Should().Be(comparison.Designs[1].LargestDifference);
    }

    [Fact]
    public void Each_source_is_cited_for_the_method_that_it_describes()
    {
        static IEnumerable<string> Authors(EffectResult result) =>
            result.Methods.References.Select(reference => reference.Split(' ')[0]);

        Authors(Weighted.Rate(Death).Fit(Rotterdam)).Should().NotContain("Kaplan");
        Authors(Weighted.HazardRatio(Death).Fit(Rotterdam)).Should().Contain("Cox").And.NotContain("Kaplan");
        Authors(Weighted.RestrictedMean(Death, 1826).Fit(Rotterdam)).Should().Contain(["Conner", "Kaplan"]);
        AnalysisMethods paired = Paired.MeanDifference("recur").Fit(Rotterdam).Methods;
        paired.ReferencesFor(paired.Variance).Should().ContainMatch("Abadie*2012*");
    }
}
