using System.Globalization;
using System.Xml.Linq;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>A report is well-formed XML as well as HTML, so these tests read it as a tree.</summary>
public class ReportTests
{
    private static readonly StudyData Simulated = SimulatedCohort.Draw(240, seed: 1, intercept: -0.4);

    public static TheoryData<int> Adjustments => [.. Enumerable.Range(0, Case.Adjustments.Length)];

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Every_adjustment_and_effect_has_a_report_with_the_results_own_figures(int adjustment)
    {
        IEnumerable<Case> cases = Case.All(Case.Adjustments[adjustment])
            .Where(valid => valid.Sampling == Sampling.NoSurvey && valid.Rule is not null)
            .DistinctBy(valid => valid.Effect);
        foreach (EffectResult result in cases.Select(valid => valid.Fit(Simulated)))
        {
            XElement page = XElement.Parse(result.ToHtml());

            Rows(page, "Measure").Select(row => row[..^1]).Should().BeEquivalentTo(
                result.Effects.Select(effect =>
                    new[] { effect.Estimate, effect.Lower, effect.Upper, effect.StandardError }
                        .Select(Phrases.Number).Prepend(effect.Name)),
                options => options.WithStrictOrdering());
            Rows(page, "After adjustment").Select(row => (row[0], row[1])).Should().Equal(result.Sample.Balance
                .Covariates.Select(row => (row.Name, Phrases.Fixed(row.After.StandardizedDifference, 3))));
            page.Descendants("li").Select(item => item.Value).Should()
                .Equal(result.Warnings.Select(warning => $"{warning}").Concat(result.Methods.References));
            page.Value.Should().ContainAll(result.Methods.Variance, result.Methods.Version).And.NotContain("NaN");
            page.Value.Contains("The E-value is").Should().Be(result is HazardRatioResult or RestrictedMeanResult);
            page.Descendants().Attributes("id").Select(id => id.Value).Should().OnlyHaveUniqueItems();
        }
    }

    [Fact]
    public void Rows_are_accounted_for_and_a_narrowed_population_is_stated()
    {
        MeanDifferenceResult result = Training.WithMissingValues(MissingValues.DropRows)
            .WithAdjustment(Adjustment.GreedyPairs().WithCaliper(0.1))
            .WithSeed(-7)
            .MeanDifference("re78")
            .Fit(Lalonde.Change("age", (age, row) => row < 3 ? double.NaN : age));
        XElement page = XElement.Parse(result.ToHtml());

        string pairs = $"{result.Sample.Treated.UsedRowCount}";
        string[][] rows = Rows(page, "What became of the row");
        rows[0].Should().Equal("In the data", "614", "", "");
        rows[1].Should().StartWith("Used").And.EndWith([pairs, pairs]);
        rows.Should().ContainEquivalentOf(new[] { "Dropped: a missing value", "3", "", "" });
        rows.Skip(1).Sum(row => int.Parse(row[1], CultureInfo.InvariantCulture)).Should().Be(614);
        page.Value.Should().ContainAll("within the caliper", "less those left unmatched or trimmed", "seed -7");
    }

    [Fact]
    public void Names_from_the_data_stay_text()
    {
        const string Column = "</title><b>&amp;\"", Level = "</text></svg><script>1</script>\u0001]]>";
        StudyData data = Lalonde
            .WithColumn(Column, Lalonde.Numbers("treat").Select(treated => treated == 1 ? "<i>" : "<!--"))
            .WithColumn("g", Lalonde.Texts("race").Select(race => race == "black" ? Level : race))
            .WithColumn("<u>", Lalonde.Numbers("re78"));
        XElement page = XElement.Parse(Study.Of(Column).WithTreatedValue("<i>").WithPropensity("g + age")
            .WithAdjustment(Adjustment.Weighting()).QuantileDifference("<u>", 0.5).Fit(data).ToHtml());

        page.Descendants().Select(element => element.Name.LocalName)
            .Should().NotContain(["script", "b", "i", "u", "a", "link", "img", "image"]);
        page.Descendants().Attributes().Should()
            .NotContain(attribute => attribute.Name.LocalName == "href" || attribute.Name.LocalName == "src");
        page.Descendants("h1").Single().Value.Should().EndWith(Column);
        string.Concat(page.Descendants("figure").Select(figure => figure.Value))
            .Should().ContainAll("<script>", Column, "<u>");
    }

    [Fact]
    public void A_result_without_a_variance_claims_no_interval()
    {
        string page = Study.Of("hormon").WithAdjustment(Adjustment.None()).RestrictedMean("dtime", "death", 3000)
            .WithVariance(VarianceMethod.None()).Fit(Rotterdam).ToHtml();

        page.Should().ContainAll("No variance was estimated", "no confidence limit", "balance was not checked");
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

    private static string[][] Rows(XElement page, string corner) => [.. page.Descendants("table")
        .Single(table => table.Descendants("th").First().Value == corner)
        .Elements("tbody").Elements("tr")
        .Select(row => row.Elements().Select(cell => cell.Value).ToArray())];
}
