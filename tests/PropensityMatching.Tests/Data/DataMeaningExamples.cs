using ScottPlot;

namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/follow-up.md, and those of codes and of an imputation's rules.</summary>
public class DataMeaningExamples
{
    [Fact]
    public void Closing_date()
    {
        FollowUp death = FollowUp.Between("start", "end", "died", TimeUnit.Days)
            .WithClosingDate(new DateOnly(2021, 12, 31));

        KaplanMeier.Of(death).Fit(CaseFile.Read("blank-end.csv")).Counts.Rows.Should().Be(200);
    }

    [Fact]
    public void Reasons_for_censoring()
    {
        FollowUp relapse = FollowUp.Of("time", "ending")
            .WithEvent("relapse")
            .WithCompetingEvents("died")
            .WithCensoringReasons("study ended", "moved");

        KaplanMeier.Of(relapse).Fit(CsvText.Read("time,ending\n1,moved\n2,relapse\n3,died\n4,study ended\n"))
            .Counts.Censored.Should().Be(2);
    }

    [Fact]
    public void Leaving_codes_out()
    {
        StudyData patients = CaseFile.Read("codes-patients.csv");
        StudyData prescriptions = CaseFile.Read("codes-near-exposure.csv");

        StudyData data = patients
            .WithCodes("rx", prescriptions, key: "id", code: "code")
            .WithoutCodes("rx", "RX_STUDY");

        data.Texts("rx").Should().NotContainMatch("*RX_STUDY*").And.ContainMatch("*D272.4*");
    }

    [Fact]
    public void Rules_limits_and_diagnostics()
    {
        StudyData survey = SimulatedCohort.Draw(300, seed: 1)
            .WithColumn("smoker", row => row.Index % 7 == 0 ? null : row.Number("x1") > 0 ? "yes" : "never")
            .WithColumn("dose", row => row.Number("x1") > 0 && row.Index % 7 > 1 ? 20 + row.Number("x2") : null)
            .WithColumn("height", row => row.Index % 5 == 0 ? null : 1.7 + (0.05 * row.Number("x3")))
            .WithColumn("weight", row => row.Index % 4 == 0 ? null : 75 + (8 * row.Number("x4")));
        string[] columns = ["treated", "y", "smoker", "dose", "weight", "height"];

        IReadOnlyList<StudyData> completed = Imputation.ChainedEquations(count: 5)
            .WithNotApplicable("dose", "smoker == 'never'")
            .WithDerived("bmi", "weight / height^2")
            .Impute(survey, "treated", "y", "smoker", "dose", "weight", "height");

        Imputation limited = Imputation.ChainedEquations(count: 5)
            .WithMaxPredictors(3, always: ["treated", "y"])
            .WithPredictors("weight", "treated", "y", "height");

        ImputationDiagnostics diagnostics = ImputationDiagnostics.Of(completed);
        string table = diagnostics.ToMarkdown();          // observed beside imputed values, and R-hat
        Plot values = diagnostics.PlotValues("weight");   // with the Plots package
        Plot chains = diagnostics.PlotChains("weight");

        table.Should().ContainAll("bmi", "smoker: yes", "R-hat");
        values.PlottableList.Should().NotBeEmpty();
        chains.PlottableList.Should().HaveCount(5);
        limited.WithNotApplicable("dose", "smoker == 'never'").WithDerived("amount", "ifelse(is.na(dose), 0, dose)")
            .Impute(survey, columns)[0].Where(row => row.Text("smoker") == "never" == (row.Number("amount") == 0))
            .RowCount.Should().Be(300);
    }
}
