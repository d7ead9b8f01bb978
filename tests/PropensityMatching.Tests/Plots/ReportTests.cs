using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>The report of one result.</summary>
public partial class ReportTests
{
    private static readonly StudyData Simulated = SimulatedCohort.Draw(240, seed: 1, intercept: -0.4);

    public static TheoryData<int> Adjustments => [.. Enumerable.Range(0, Case.Adjustments.Length)];

    [Fact]
    public void Augmented_curves_are_described_as_such()
    {
        RiskResult risk = Study.Of("treated")
            .WithPropensity("x1 + x2")
            .WithPrognostic(PrognosticModel.Cox("time", "status", "x1 + x2"))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .Risk(FollowUp.Of("time", "status"), 1)
            .Fit(Simulated);

        new Page(StudyReport.Of("Risk").WithOutcome("Death", risk).ToHtml()).Text
            .Should().Contain("augmented by the prognostic model").And.NotContain("no regression or bias correction");
    }

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Every_adjustment_and_effect_has_a_report_with_the_results_own_figures(int adjustment)
    {
        IEnumerable<Case> cases = Case.All(Case.Adjustments[adjustment])
            .Where(valid => valid.Sampling == Sampling.NoSurvey && valid.Rule is not null)
            .DistinctBy(valid => valid.Effect);
        EffectResult[] results = [.. cases.Select(valid => valid.Fit(Simulated))];
        var page = new Page(StudyReport.Of("All effects").WithOutcome("Outcome", results).ToHtml());

        string[] rows = page.Rows("Measure");
        foreach (Effect effect in results.SelectMany(result => result.Effects))
        {
            rows.Should().Contain(row => ShowsAlike(row, effect), effect.Name);
        }

        page.Rows("Term").Select(row => row.Split('|')).Select(row => (row[0], row[3])).Should().Contain(
            results[0]
                .Sample.Balance.Covariates.Select(
                    row => (row.Name, Phrases.Fixed(row.After.StandardizedDifference, 3))));
        page.Warnings.Should()
            .HaveCount(results.SelectMany(result => result.Warnings).DistinctBy(each => each.Code).Count());
        page.References.Should().Contain(results.SelectMany(result => result.Methods.References));
        Citation().Matches(page.Methods).Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture))
            .Distinct()
            .Should().Equal(Enumerable.Range(1, page.References.Length), "each is cited, and numbered as it first is");
        results[0].Methods.ReferencesFor(results[0].Methods.Adjustment).Any().Should()
            .Be(adjustment > 0 && Case.Adjustments[adjustment] is not KnownWeightsAdjustment);
        page.Text.Should().ContainAll(results.Select(result => result.Methods.Variance))
            .And.NotContainAny("NaN", "no estimate");
        page.Root.Descendants().Attributes("id").Select(id => id.Value).Should().OnlyHaveUniqueItems();
    }

    [Fact]
    public void Rows_are_accounted_for_and_a_narrowed_population_is_stated()
    {
        MeanDifferenceResult result = Training.WithMissingValues(MissingValues.DropRows)
            .WithAdjustment(Adjustment.GreedyPairs().WithCaliper(0.1))
            .WithSeed(-7)
            .MeanDifference("re78")
            .Fit(Lalonde.Change("age", (age, row) => row < 3 ? double.NaN : age));
        var page = new Page(result.ToHtml());

        int pairs = result.Sample.Treated.UsedRowCount;
        page.Flow.Should()
            .HaveElementAt(0, "In the data (n = 614) Treated 185 · Control 429")
            .And.HaveElementAt(1, "Dropped: a missing value (n = 3) Treated 3 · Control 0")
            .And.EndWith($"Analysed (n = {2 * pairs}) Treated {pairs} · Control {pairs}");
        page.Rows("Outcome")[0].Should().Be("re78|182|429");
        page.Text.Should().ContainAll(
            "within the caliper", "less those left unmatched or trimmed", "seed -7", $"{result.Sample.Matching}");
    }

    [Fact]
    public void Names_from_the_data_stay_text()
    {
        const string Column = "</title><b>&amp;\"", Level = "</text></svg><script>1</script>\u0001]]>";
        StudyData data = Lalonde
            .WithColumn(Column, Lalonde.Numbers("treat").Select(treated => treated == 1 ? "<i>" : "<!--"))
            .WithColumn("g", Lalonde.Texts("race").Select(race => race == "black" ? Level : race))
            .WithColumn("<u>", Lalonde.Numbers("re78"));
        var page = new Page(Study.Of(Column).WithTreatedValue("<i>").WithPropensity("g + age")
            .WithAdjustment(Adjustment.Weighting()).QuantileDifference("<u>", 0.5, 0.75).Fit(data).ToHtml());

        AssertNoMarkup(page);
        page.Root.Descendants("h1").Single().Value.Should().EndWith(Column);
        string.Concat(page.Root.Descendants("figure").Select(figure => figure.Value))
            .Should().ContainAll("<script>", Column, "<u>");
    }

    [Fact]
    public void Titles_labels_units_and_filters_stay_text()
    {
        static string Text(string what) => $"<b>{what}&lt;\"'\n\uFFFF\uD800</svg>";
        StudyData data = Rotterdam.Where(Text("filter"), row => row.Number("nodes") > 0)
            .WithLabel("age", Text("label"), Text("unit")).WithLabel("dtime", Text("time"), Text("days"))
            .WithLevelLabels("hormon", ("1", Text("arm"))).WithLevelLabels("meno", ("1", Text("level")));
        Study study = Study.Of("hormon").WithPropensity("age + nodes").WithAdjustment(Adjustment.Weighting());
        RiskEstimator risk = study.Risk(FollowUp.Of("dtime", "death"), 1000, 2000);

        var page = new Page(StudyReport.Of(Text("title"))
            .WithOutcome(Text("outcome"), risk.Fit(data))
            .WithSubgroups(Text("outcome"), risk.FitSubgroups(data, "meno"))
            .ToHtml());

        AssertNoMarkup(page);
        page.Text.Should().ContainAll(
            "filter label unit time days arm level title outcome".Split(' ').Select(what => $"<b>{what}&lt;\"' "));
    }

    [Fact]
    public void A_result_without_a_variance_claims_no_interval()
    {
        string page = Study.Of("hormon").WithAdjustment(Adjustment.None()).RestrictedMean("dtime", "death", 3000)
            .WithVariance(VarianceMethod.None()).Fit(Rotterdam).ToHtml();

        page.Should().ContainAll("No variance was estimated", "no confidence limit", "balance was not checked")
            .And.NotContain("Adjusted (");
    }

    [Fact]
    public void The_page_is_the_same_in_any_culture_and_on_any_thread()
    {
        RestrictedMeanResult result = Hormone.WithAdjustment(Adjustment.Weighting()).WithSeed(-1)
            .RestrictedMean("dtime", "death", 3000.5).Fit(Rotterdam);
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "~" };
        string[] pages = new string[3];

        Parallel.For(0, pages.Length, index =>
        {
            CultureInfo original = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = commas;
            pages[index] = result.ToHtml();
            CultureInfo.CurrentCulture = original;
        });

        pages.Should().AllBe(result.ToHtml());
        ScottPlot.Fonts.DefaultFontStyle.Should().BeNull();
        ScottPlot.Fonts.FontResolvers.Should().ContainSingle();
    }

    private static void AssertNoMarkup(Page page)
    {
        page.Root.Descendants().Select(element => element.Name.LocalName)
            .Should().NotContain(["script", "b", "i", "u", "a", "link", "img", "image"]);
        page.Root.Descendants().Attributes().Should()
            .NotContain(attribute => attribute.Name.LocalName == "href" || attribute.Name.LocalName == "src");
    }

    [GeneratedRegex(@"(?<=\[[\d, ]*)\d+(?=[\d, ]*\])")]
    private static partial Regex Citation();

    // The estimate, its limits and its error, all to one number of decimals.
    private static bool ShowsAlike(string row, Effect effect)
    {
        string[] cells = row.Split('|');
        int decimals = cells[1].Split('.') is [_, string fraction] ? fraction.Length : 0;
        double[] figures = [effect.Estimate, effect.Lower, effect.Upper, effect.StandardError];
        return cells.Take(5).SequenceEqual([effect.Name, .. figures.Select(each => Phrases.Fixed(each, decimals))]);
    }
}
