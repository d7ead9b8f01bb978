using System.Text.Json;

namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/parts.md.</summary>
public class PartsExamples
{
    [Fact]
    public void Each_part_on_its_own()
    {
        StudyData rotterdam = PublicData.Rotterdam;
        StudyData newPatients = rotterdam.Where(row => row.Index < 3);

        FollowUp death = FollowUp.Of(time: "dtime", status: "death");
        CoxResult cox = CoxModel.Of(death, "hormon + age + grade + nodes")
            .WithStrata("meno")
            .WithTies(CoxTies.Efron)
            .Fit(rotterdam);

        Effect hormone = cox.HazardRatios[0];
        IReadOnlyList<double> fiveYears = cox.PredictSurvival(newPatients, time: 1825);

        KaplanMeierResult km = KaplanMeier.Of(death).WithGroups("size").Fit(rotterdam);

        SurvivalPoint atFiveYears = km.Curve.At(1825);
        Effect median = km.Median;
        Effect tenYears = km.Groups[0].RestrictedMean(tau: 3650);
        ChiSquareTest? logRank = km.LogRank;

        FittedPropensity fit = PropensityModel.Logistic("age + size + nodes").Fit(rotterdam, treatment: "hormon");
        IReadOnlyList<double> scores = fit.Predict(newPatients);

        string json = JsonSerializer.Serialize(fit);
        IReadOnlyList<double> same = JsonSerializer.Deserialize<FittedPropensity>(json)!.Predict(newPatients);
        same.Should().Equal(scores);

        StudyData heart = TrialData.Heart;
        CoxResult changing = CoxModel.Of(FollowUp.Of("stop", "event").WithEntry("start"), "transplant + age")
            .WithPersons("id")
            .Fit(heart);
        changing.PersonCount.Should().Be(103);

        StudyData[] completed = [rotterdam, rotterdam.WithColumn("nodes", row => Math.Min(20, row.Number("nodes")))];
        PooledCoxResult pooled = CoxModel.Of(death, "hormon + age + nodes").FitImputed(completed);
        SurvivalPoint pooledAtFive = KaplanMeier.Of(death).WithGroups("size").FitImputed(completed).Groups[0].At(1825);
        (pooled.Results.Count, pooledAtFive.Time).Should().Be((2, 1825));

        Study study = Study.Of("hormon").WithPropensity("age + size + nodes").WithAdjustment(Adjustment.Weighting());
        AdjustedSample sample = study.Adjust(rotterdam);
        Console.WriteLine(sample.Balance);

        RiskResult risk = study.Risk(death, 1825).Fit(sample);
        RateResult rate = study.Rate(death).Fit(sample);

        IReadOnlyList<double> treated = rotterdam.Numbers("hormon");
        IReadOnlyList<double> died = rotterdam.Numbers("death");

        double ShareOfDeathsInTreated(ReadOnlySpan<double> weights)
        {
            double inTreated = 0;
            double inAll = 0;
            for (int row = 0; row < weights.Length; row++)
            {
                inTreated += weights[row] * died[row] * treated[row];
                inAll += weights[row] * died[row];
            }

            return inTreated / inAll;
        }

        Effect share = study.Statistic(ShareOfDeathsInTreated)
            .WithVariance(VarianceMethod.Bootstrap(200))
            .Fit(rotterdam).Value;

        hormone.Name.Should().Be("hormon");
        fiveYears.Should().HaveCount(3).And.OnlyContain(survival => survival > 0.5 && survival < 1);
        atFiveYears.Survival.ShouldBeNear(0.743535115952);
        median.Estimate.Should().Be(4033);
        tenYears.Estimate.Should().BeInRange(3000, 3650);
        logRank!.DegreesOfFreedom.Should().Be(2);
        scores.ShouldBeNear(fit.Scores.Take(3));
        risk.Should().Be(study.Risk(death, 1825).Fit(rotterdam));
        (share.Estimate / (1 - share.Estimate))
            .ShouldBeNear(rate.Counts.WeightedTreated.Events / rate.Counts.WeightedControl.Events);
        share.StandardError.Should().BePositive();
    }
}
