using System.Text.Json;

namespace PropensityMatching.Tests;

/// <summary>Runs the examples of results.md, and those of parts.md on statistics and samples.</summary>
public class ResultsExamples
{
    [Fact]
    public void Storing_and_printing()
    {
        StudyData lalonde = PublicData.Lalonde;
        Study study = Study.Of("treat").WithPropensity("age + educ + re75").WithEstimand(Estimand.Att);

        MeanDifferenceResult result = study.MeanDifference("re78").Fit(lalonde);

        ResultSummary summary = result.Summary;
        string json = JsonSerializer.Serialize(summary);
        ResultSummary? stored = JsonSerializer.Deserialize<ResultSummary>(json); // equals summary

        Console.WriteLine(study.MeanDifference("re78"));

        stored.Should().Be(summary);
        ManualTests.AssertGenerated("docs/results.md", "```text", "```", study.MeanDifference("re78").ToString());
    }

    [Fact]
    public void A_summary_made_by_hand()
    {
        var summary = new ResultSummary
        {
            Estimand = Estimand.Att,
            Effects = [new Effect { Name = "Hazard ratio", Estimate = 0.8, Lower = 0.7, Upper = 0.9, IsRatio = true }],
            Warnings = [new StudyWarning(WarningCode.PoorBalance, "Age is out of balance.")],
        };

        JsonSerializer.Deserialize<ResultSummary>(JsonSerializer.Serialize(summary)).Should().Be(summary);
        (summary with { Effects = new List<Effect>(summary.Effects) }).Should().Be(summary);
        (summary with { Effects = [summary.Effects[0] with { Upper = 1 }] }).Should().NotBe(summary);
    }

    [Fact]
    public void A_statistic_of_your_own()
    {
        StudyData lalonde = PublicData.Lalonde;
        Study study = PublicData.Training.WithAdjustment(Adjustment.Weighting()).WithEstimand(Estimand.Att);

        double[] treated = [.. lalonde.Numbers("treat")];
        double[] earnings = [.. lalonde.Numbers("re78")];
        double PovertyGap(ReadOnlySpan<double> weights, int arm)
        {
            double shortfall = 0;
            double total = 0;
            for (int row = 0; row < weights.Length; row++)
            {
                if (weights[row] != 0 && treated[row] == arm)
                {
                    shortfall += weights[row] * Math.Max(0, 1 - (earnings[row] / 5000));
                    total += weights[row];
                }
            }

            return shortfall / total;
        }

        Effect change = study
            .Statistic(weights => PovertyGap(weights, 1) - PovertyGap(weights, 0))
            .WithName("Change in the poverty gap")
            .Fit(lalonde)
            .Value;

        StudyData withGap = lalonde.WithColumn("gap", earnings.Select(value => Math.Max(0, 1 - (value / 5000))));
        Effect builtIn =
            study.MeanDifference("gap").WithVariance(VarianceMethod.Bootstrap(500)).Fit(withGap).Difference;
        change.Name.Should().Be("Change in the poverty gap");
        change.Upper.Should().BeApproximately(builtIn.Upper, 1e-9);
    }

    [Fact]
    public void One_design_for_many_outcomes()
    {
        StudyData data = PublicData.Rotterdam;
        Study study = PublicData.Hormone;

        AdjustedSample sample = study.Adjust(data);
        Console.WriteLine(sample.Balance); // before any outcome is read

        HazardRatioResult death = study.HazardRatio("dtime", "death").Fit(sample);
        HazardRatioResult relapse = study.HazardRatio("rtime", "recur").Fit(sample);

        death.Effects.Should().Equal(study.HazardRatio("dtime", "death").Fit(data).Effects);
        relapse.Effects.Should().Equal(study.HazardRatio("rtime", "recur").Fit(data).Effects);
    }
}
