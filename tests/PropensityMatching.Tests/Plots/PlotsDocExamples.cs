using System.Xml.Linq;
using SkiaSharp;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/plots-and-reports.md.</summary>
public sealed class PlotsDocExamples : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void Plots_and_a_report()
    {
        (StudyData data, string folder) = (Rotterdam, _folder.FullName);

        Study study = Study.Of("hormon")
            .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo")
            .WithAdjustment(Adjustment.NearestNeighbor(5));
        HazardRatioResult result = study.HazardRatio("dtime", "death").Fit(data);

        result.Sample.PlotBalance().Save(Path.Combine(folder, "balance.png"));
        result.PlotSurvival().Save(Path.Combine(folder, "survival.png"));
        result.WriteReport(Path.Combine(folder, "report.html"));

        using SKBitmap balance = SKBitmap.Decode(Path.Combine(folder, "balance.png"));
        balance.Pixels.Should().Contain(new SKColor(0x00, 0x72, 0xB2));
        File.ReadAllText(Path.Combine(folder, "report.html")).Should().Be(result.ToHtml());

        HazardRatioResult weighted = study.WithAdjustment(Adjustment.Weighting())
            .HazardRatio("dtime", "death").Fit(data);
        ForestPlot.Of(("Matching", result), ("Weighting", weighted)).Save(Path.Combine(folder, "forest.svg"));

        XElement.Load(Path.Combine(folder, "forest.svg")).Value.Should().ContainAll("Matching", "Weighting");

        using ScottPlot.Plot plot = result.PlotSurvival();
        plot.Title("Overall survival");
        plot.XLabel("Days since surgery");
        plot.Axes.SetLimitsX(0, 3650);
        plot.ScaleFactor = 3;
        plot.Save(Path.Combine(folder, "figure-2.png"));

        SKBitmap.DecodeBounds(Path.Combine(folder, "figure-2.png")).Size.Should().Be(new SKSizeI(2160, 1626));
        plot.Texts().Should().Contain("Days since surgery").And.ContainMatch("Pointwise*");
        plot.Title(false);
        plot.Texts().Should().NotContainMatch("Pointwise*");
        plot.Invoking(figure => figure.Save(Path.Combine(folder, "figure-2.pdf")))
            .Should().Throw<ArgumentException>().WithMessage("*.png or .svg*");
    }
}
