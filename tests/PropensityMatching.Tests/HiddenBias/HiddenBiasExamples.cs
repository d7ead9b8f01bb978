namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/hidden-bias.md. Under UPDATE_DOCS it also draws that page's picture.</summary>
public sealed class HiddenBiasExamples : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void Bounds()
    {
        string folder = _folder.FullName;
        StudyData nodePositive = PublicData.Rotterdam.Where(row => row.Number("nodes") > 0);

        Study study = Study.Of("hormon")
            .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo")
            .WithAdjustment(Adjustment.Weighting())
            .WithEstimand(Estimand.Att);
        RiskResult result = study.Risk(FollowUp.Of("rtime", "recur"), 1826).Fit(nodePositive);

        HiddenBiasAnalysis bias = result.HiddenBias();       // or HiddenBias(result.Ratios[0])
        HiddenBiasBounds bounds = bias.At(1.2);              // Least, Greatest, Lower, Upper, PValue
        Console.WriteLine($"{bias}\n{bounds}\n{bias.Yardstick()[0]}");
        bias.PlotBounds().Save(Path.Combine(folder, "bounds.png"));

        ManualTests.AssertGenerated(
            "docs/hidden-bias.md",
            "<!-- printed -->",
            "<!-- end -->",
            $"```text\n{bias}\n{bounds}\n{bias.Yardstick()[0]}\n```");
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null)
        {
            File.Copy(Path.Combine(folder, "bounds.png"), Repository.PathOf("docs/images/bounds.png"), overwrite: true);
        }

        using ScottPlot.Plot plot = bias.PlotBounds(1.2);
        plot.Areas()[0].Where(point => point.X == 1.2)
            .Select(point => point.Y).ShouldBeNear([bounds.Lower, bounds.Upper]);
        var page = new Page(StudyReport.Of("A study").WithOutcome("Recurrence", result).WithHiddenBias(bias).ToHtml());
        page.Rows("Effect").Should().ContainMatch($"Recurrence: Risk difference*|{bias.EstimateTippingPoint:F2}");
        page.Rows("Covariate").Should().HaveCount(8);
        page.References.Should().ContainMatch("Zhao*");
    }

    [Fact]
    public void Many_outcomes_and_negative_controls()
    {
        string folder = _folder.FullName;
        (StudyData people, StudyData diagnoses) = DrawClaims();
        Study study = Study.Of("treated").WithPropensity("x2").WithAdjustment(Adjustment.Weighting());

        AdjustedSample sample = study.Adjust(people);
        OutcomesResult columns = sample.FitOutcomes(["weight", "pressure"], study.MeanDifference);

        OutcomeEvents events = OutcomeEvents.Of(diagnoses, key: "id", code: "code", time: "day", end: "days_followed")
            .WithoutEarlierCases();
        OutcomesResult controls = sample.FitOutcomes(events, study.HazardRatio);
        controls.ToTable().WriteCsv(Path.Combine(folder, "controls.csv"));

        HazardRatioResult death = study.HazardRatio("days_followed", "died").Fit(sample);
        EmpiricalNull fitted = controls.FitNull();           // or EmpiricalNull.Fit(effects)
        Effect calibrated = fitted.Calibrate(death.HazardRatio);

        StudyReport.Of("A claims study")
            .WithOutcome("Death", death)
            .WithManyOutcomes("Control outcomes", controls)
            .WithNegativeControls(fitted)
            .Write(Path.Combine(folder, "report.html"));

        columns.Outcomes.Should().OnlyContain(outcome => outcome.Failure == null);
        fitted.Mean.Should().BePositive("x1 raises the odds of treatment and of every code, and is left out");
        var page = new Page(File.ReadAllText(Path.Combine(folder, "report.html")));
        page.Rows("Effect").Should().ContainMatch($"Death: Hazard ratio|*|{calibrated.Estimate:F2} (*");
        page.Rows("Outcome").Should().HaveCount(2 + 20);
        page.References.Should().ContainMatch("Schuemie*").And.ContainMatch("Holm*");
        using ScottPlot.Plot plot = fitted.PlotControls(death.HazardRatio);
        plot.Series("Controls").Select(point => Math.Pow(10, point.X))
            .ShouldBeNear(fitted.Controls.Select(control => control.Estimate));
    }

    private static (StudyData People, StudyData Diagnoses) DrawClaims()
    {
        var random = new RandomStream(seed: 1, stream: 0);
        StudyData cohort = SimulatedCohort.Draw(1000, seed: 6);
        (int Row, int Code)[] records =
        [
            .. from row in Enumerable.Range(0, cohort.RowCount)
               from code in Enumerable.Range(0, 20)
               where random.NextUniform() < 0.2 * Math.Exp(0.5 * cohort.Numbers("x1")[row])
               select (row, code),
        ];
        StudyData people = cohort
            .WithColumn("id", Enumerable.Range(0, cohort.RowCount).Select(row => (double)row))
            .WithColumn("pressure", cohort.Numbers("y"))
            .WithColumn("died", cohort.Numbers("status"))
            .WithColumn("days_followed", cohort.Numbers("time").Select(time => Math.Ceiling(365 * time)));
        StudyData diagnoses = StudyData.Empty
            .WithColumn("id", records.Select(record => (double)record.Row))
            .WithColumn("code", records.Select(string? (record) => $"C{record.Code}"))
            .WithColumn("day", records.Select(_ => random.NextIndex(400) - 35.0));
        return (people, diagnoses);
    }
}
