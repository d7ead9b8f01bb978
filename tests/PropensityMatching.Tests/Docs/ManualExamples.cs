using System.Text.Json;

namespace PropensityMatching.Tests;

/// <summary>Runs the examples of the README and the guides, in a folder of their own since they write files.</summary>
[Collection(nameof(ManualExamples))]
[CollectionDefinition(nameof(ManualExamples), DisableParallelization = true)]
public sealed class ManualExamples : IDisposable
{
    private readonly string _original = Environment.CurrentDirectory;
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public ManualExamples()
    {
        File.Copy(
            Repository.PathOf("data/rotterdam.csv"),
            Path.Combine(_folder.CreateSubdirectory("data").FullName, "rotterdam.csv"));
        Environment.CurrentDirectory = _folder.FullName;
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = _original;
        _folder.Delete(recursive: true);
    }

    [Fact]
    public void Readme()
    {
        StudyData data = StudyData.ReadCsv("data/rotterdam.csv")
            .Where("Node-positive", row => row.Number("nodes") > 0)
            .Where("Surgery in 1985 or later", row => row.Number("year") >= 1985);

        HazardRatioResult result = Study.Of(treatment: "hormon")
            .WithPropensity("year * (age + chemo) + I(year^2) + meno + size + grade + nodes + pgr + er")
            .WithAdjustment(Adjustment.GreedyPairs().WithScale(ScoreScale.Logit).WithCaliper(0.2))
            .HazardRatio(time: "dtime", status: "death")
            .Fit(data);

        Console.WriteLine(result);
        result.WriteReport("report.html");

        ManualTests.AssertGenerated("README.md", "```text", "```", result.ToString());
        result.Warnings.Should().NotContain(warning => warning.Code == WarningCode.PoorBalance);
        result.Sample.Balance.Covariates.Max(row => Math.Abs(row.After.StandardizedDifference))
            .Should().BeApproximately(0.10, 0.005, "the README says so");
        File.ReadAllText("report.html").Should().Be(result.ToHtml());
    }

    [Fact]
    public void Choosing_a_method()
    {
        StudyData lalonde = PublicData.Lalonde;

        Study study = Study
            .Of("treat")
            .WithPropensity("age + educ + race + married + nodegree + re74 + re75")
            .WithAdjustment(Adjustment.NearestNeighbor(matches: 3).WithCaliper(0.2).WithExact("married"))
            .WithEstimand(Estimand.Att);

        AdjustedSample sample = study.Adjust(lalonde);
        Console.WriteLine(sample); // sizes, balance, warnings
        Console.WriteLine(sample.PropensityModels[0]); // coefficients and standard errors
        IReadOnlyList<int> matches = sample.MatchesOf(row: 0);
        sample.ToTable().WriteCsv("adjusted.csv"); // the data with scores, weights and statuses

        MeanDifferenceResult result = study.MeanDifference("re78").WithConfidenceLevel(0.9).Fit(lalonde);

        Effect gain = result.Difference; // Estimate, StandardError, Lower, Upper, PValue
        string markdown = result.ToMarkdown();
        string json = JsonSerializer.Serialize(result);

        matches.Should().HaveCountGreaterThanOrEqualTo(1).And.OnlyContain(row => lalonde.Numbers("married")[row] == 1);
        StudyData.ReadCsv("adjusted.csv").Numbers(".weight").Should().Equal(sample.Weights);
        markdown.Should().Contain("90% lower");
        JsonDocument
            .Parse(json)
            .RootElement.GetProperty("Difference")
            .GetProperty("Upper")
            .GetDouble()
            .Should()
            .Be(gain.Upper);
    }

    [Fact]
    public void Hazard_ratios()
    {
        StudyData rotterdam = PublicData.Rotterdam;

        Study study = Study
            .Of("hormon")
            .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo")
            .WithAdjustment(Adjustment.NearestNeighbor(matches: 5));

        HazardRatioResult result = study
            .HazardRatio("dtime", "death")
            .WithVariance(VarianceMethod.DoubleResampling(replicates: 1000).WithRowResampling())
            .Fit(rotterdam);

        Effect ratio = result.HazardRatio;
        SurvivalPoint atFiveYears = result.Curves.Treated.At(1825);
        EValue eValue = result.EValue;

        Study weighted = study.WithAdjustment(Adjustment.Weighting().WithStabilization().WithTrimming(0.02));
        Study overlap = study.WithAdjustment(Adjustment.Weighting()).WithEstimand(Estimand.Ato);
        Study augmented = study
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .WithPrognostic(PrognosticModel.Cox("dtime", "death", "age + size + grade + nodes"));
        Study onCovariates = Study
            .Of("hormon")
            .WithAdjustment(
                Adjustment
                    .CovariateMatching("age + meno + nodes", matches: 1)
                    .WithDistance(CovariateDistance.Mahalanobis));

        ratio.Estimate.ShouldBeNear(Math.Exp(-0.346922355361));
        atFiveYears.Survival.Should().BeGreaterThan(result.Curves.Control.At(1825).Survival);
        eValue.Estimate.Should().BeGreaterThan(eValue.ConfidenceLimit);
        new[] { weighted, overlap, augmented, onCovariates }
            .Select(other => other.HazardRatio("dtime", "death").WithVariance(VarianceMethod.None()).Fit(rotterdam))
            .Should()
            .OnlyContain(other => other.HazardRatio.Estimate < 1.1);
    }

    [Fact]
    public void Restricted_means()
    {
        StudyData rotterdam = PublicData.Rotterdam;

        Study study = Study
            .Of("hormon")
            .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo + year")
            .WithAdjustment(Adjustment.OptimalPairs());

        RestrictedMeanResult result = study
            .RestrictedMean("dtime", "death", tau: 3650)
            .WithVariance(VarianceMethod.Murray())
            .Fit(rotterdam);

        Study conner = study.WithAdjustment(Adjustment.Weighting()).WithEstimand(Estimand.Att);
        Study tian = Study.Of("hormon").WithAdjustment(Adjustment.OutcomeRegression("age + size + nodes + year"));
        Study withReplacement = study.WithAdjustment(Adjustment.NearestNeighbor(matches: 5));
        Study doubleScore = study
            .WithAdjustment(Adjustment.DoubleScore(matches: 5))
            .WithPrognostic(PrognosticModel.Cox("dtime", "death", "age + size + nodes"));

        Sensitivity sensitivity = Sensitivity.FromSummary(
            treatedMean: 195.379,
            treatedStandardError: 1.087,
            controlMean: 217.646,
            controlStandardError: 0.834,
            covariance: -0.014);

        SensitivityBound bound = sensitivity.Bound(treatmentAssociation: 1.4, outcomeAssociation: 1.45);
        EValue explainsAway = sensitivity.EValue; // the least equal pair, for the estimate and its limit
        IReadOnlyList<SensitivityBound> grid = sensitivity.Grid(largestAssociation: 2, points: 50);

        result.Difference.Estimate.ShouldBeNear(-36.58471393328);
        new[] { conner, tian, withReplacement, doubleScore }
            .Select(other => other.RestrictedMean("dtime", "death", 1825).Fit(rotterdam))
            .Should()
            .OnlyContain(other => other.Difference.StandardError > 0 && other.Difference.StandardError < 100);
        bound.ConfidenceLimit.Should().BeNegative();
        explainsAway.ConfidenceLimit.Should().BeInRange(1.4, 1.5);
        grid.Should().HaveCount(2500);
    }

    [Fact]
    public void Double_score_matching()
    {
        StudyData lalonde = PublicData.Lalonde;

        const string Covariates = "age + educ + race + married + nodegree + re74 + re75";
        Study study = Study
            .Of("treat")
            .WithPropensity(PropensityModel.Logistic(Covariates), PropensityModel.Probit(Covariates))
            .WithPrognostic(PrognosticModel.Linear("re78", Covariates), PrognosticModel.LogLinear("re78", Covariates))
            .WithAdjustment(Adjustment.DoubleScore(matches: 5))
            .WithEstimand(Estimand.Att);

        MeanDifferenceResult mean = study.MeanDifference("re78").Fit(lalonde);
        QuantileDifferenceResult quantiles = study.QuantileDifference("re78", 0.5, 0.75, 0.9).Fit(lalonde);

        Study one = study.WithPropensity(Covariates).WithPrognostic(PrognosticModel.Linear("re78", Covariates));
        Study[] comparators =
        [
            one.WithAdjustment(Adjustment.None()),
            one.WithAdjustment(Adjustment.Weighting()),
            one.WithAdjustment(Adjustment.Weighting().WithoutNormalization()),
            one.WithAdjustment(Adjustment.AugmentedWeighting()),
            one.WithAdjustment(Adjustment.MultiplyRobustWeighting()).WithEstimand(Estimand.Ate),
            one.WithAdjustment(Adjustment.CovariateMatching(Covariates, matches: 5)),
            one.WithAdjustment(Adjustment.NearestNeighbor(matches: 5)),
            one.WithAdjustment(Adjustment.PrognosticScore(matches: 5)),
        ];

        mean.Methods.Variance.Should().StartWith("asymptotic");
        quantiles.Differences.Should().HaveCount(3);
        comparators
            .Select(other => other.MeanDifference("re78").Fit(lalonde).Difference)
            .Should()
            .OnlyContain(effect => effect.Lower < 2000 && effect.Upper > 0);
    }

    [Fact]
    public void Surveys()
    {
        StudyData nhanes = PublicData.Nhanes;

        Study study = Study
            .Of("RIAGENDR")
            .WithTreatedValue(2)
            .WithPropensity("factor(race) + agecat")
            .WithAdjustment(Adjustment.Weighting())
            .WithEstimand(Estimand.Att)
            .WithMissingValues(MissingValues.DropRows)
            .WithSurvey(SurveyDesign.Of("WTMEC2YR").WithStrata("SDMVSTRA").WithClusters("SDMVPSU"));

        MeanDifferenceResult everyone = study.MeanDifference("HI_CHOL").Fit(nhanes);
        MeanDifferenceResult subgroup = study
            .MeanDifference("HI_CHOL")
            .WithVariance(VarianceMethod.Jackknife())
            .Fit(nhanes.Where(row => row.Text("agecat") != "(0,19]"));

        everyone.Difference.Estimate.ShouldBeNear(0.0216070721943);
        subgroup.Replicates.Should().HaveCount(31);
        subgroup.Sample.RowCount.Should().BeLessThan(nhanes.RowCount);
    }

    [Fact]
    public void Warnings()
    {
        (StudyData rotterdam, Study study) = (PublicData.Rotterdam, PublicData.Hormone);

        HazardRatioResult result = study.HazardRatio("dtime", "death").Fit(rotterdam);
        bool unbalanced = result.Warnings.Any(warning => warning.Code == WarningCode.PoorBalance);

        unbalanced.Should().BeTrue();
    }
}
