using System.Xml.Linq;
using SkiaSharp;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>
/// Runs the examples of docs/plots-and-reports.md. Under UPDATE_DOCS it also draws that page's pictures.
/// </summary>
public sealed class PlotsDocExamples : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void Tables_plots_and_a_report()
    {
        StudyData rotterdam = Rotterdam;
        string folder = _folder.FullName;

        StudyData data = rotterdam
            .Where("Node-positive", row => row.Number("nodes") > 0)
            .WithLabel("age", "Age", "years")
            .WithLabel("dtime", "Time since surgery", "days")
            .WithLabel("grade", "Grade")
            .WithLevelLabels("hormon", ("1", "Hormone therapy"), ("0", "No therapy"));
        Study study = Study.Of("hormon")
            .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo")
            .WithAdjustment(Adjustment.Weighting())
            .WithEstimand(Estimand.Att);

        FollowUp death = FollowUp.Of("dtime", "death");
        HazardRatioResult result = study.HazardRatio(death).Fit(data);
        SubgroupResult<HazardRatioResult> byGrade = study.HazardRatio(death).FitSubgroups(data, by: "grade");

        StudyReport.Of("Hormone therapy in node-positive breast cancer")
            .WithBaseline(BaselineOptions.Default.WithMedians("nodes", "pgr", "er"))
            .WithOutcome("Death", result, study.Risk(death, 1826).Fit(data))
            .WithOutcome("Recurrence", study.HazardRatio("rtime", "recur").Fit(data))
            .WithSubgroups("Death", byGrade)
            .Write(Path.Combine(folder, "report.html"));

        new Page(File.ReadAllText(Path.Combine(folder, "report.html"))).Rows("Outcome")[0]
            .Should().Be("Death|159/339|718/1,207");

        BaselineTable table =
            result.Sample.Baseline(BaselineOptions.Default.WithColumns("age", "chemo").WithMedians("nodes"));
        table.WriteCsv(Path.Combine(folder, "table-1.csv"));
        Console.WriteLine(table.ToMarkdown());
        Console.WriteLine(result.Sample.Flow());

        ManualTests.AssertGenerated(
            "docs/plots-and-reports.md", "<!-- baseline -->", "<!-- end -->", table.ToMarkdown());
        ManualTests.AssertGenerated("docs/plots-and-reports.md", "```text", "```", result.Sample.Flow().ToString());
        StudyData.ReadCsv(Path.Combine(folder, "table-1.csv")).RowCount.Should().Be(6);

        result.Sample.PlotBalance().Save(Path.Combine(folder, "balance.png"));
        result.PlotSurvival().Save(Path.Combine(folder, "survival.png"));
        byGrade.PlotForest().Save(Path.Combine(folder, "subgroups.png"));

        using SKBitmap balance = SKBitmap.Decode(Path.Combine(folder, "balance.png"));
        balance.Pixels.Should().Contain(new SKColor(0x00, 0x72, 0xB2));
        bool updatesDocs = Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null;
        foreach (FileInfo picture in updatesDocs ? _folder.GetFiles("*.png") : [])
        {
            picture.CopyTo(Repository.PathOf($"docs/images/{picture.Name}"), overwrite: true);
        }

        HazardRatioResult matched = study.WithAdjustment(Adjustment.NearestNeighbor(5)).HazardRatio(death).Fit(data);
        ForestPlot.Of(("Crude", result.FitCrude()), ("Weighting", result), ("Matching", matched))
            .Save(Path.Combine(folder, "forest.svg"));

        XElement.Load(Path.Combine(folder, "forest.svg")).Value.Should().ContainAll("Matching", "Weighting");

        using ScottPlot.Plot plot = result.PlotSurvival();
        plot.Title("Overall survival");
        plot.Axes.SetLimitsX(0, 3650);
        plot.ScaleFactor = 3;
        plot.Save(Path.Combine(folder, "figure-2.png"));

        SKBitmap.DecodeBounds(Path.Combine(folder, "figure-2.png")).Size.Should().Be(new SKSizeI(2160, 1626));
        plot.Texts().Should().Contain("Time since surgery (days)").And.ContainMatch("Pointwise*");
        plot.Title(false);
        plot.Texts().Should().NotContainMatch("Pointwise*");
        plot.Invoking(figure => figure.Save(Path.Combine(folder, "figure-2.pdf")))
            .Should().Throw<ArgumentException>().WithMessage("*.png or .svg*");
    }
}
