using System.Globalization;
using Microsoft.Data.Analysis;

namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/flexible-scores.md.</summary>
[Collection(nameof(TreesRunAlone))]
public class FlexibleDocExamples
{
    [Fact]
    public void Flexible_scores()
    {
        StudyData lalonde = PublicData.Lalonde;

        string[] covariates = ["age", "educ", "race", "married", "nodegree", "re74", "re75"];

        Study study = Study.Of("treat")
            .WithPropensity(PropensityModel.Flexible(covariates))
            .WithPrognostic(PrognosticModel.Flexible("re78", covariates))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .WithEstimand(Estimand.Att);

        MeanDifferenceResult result = study.MeanDifference("re78").Fit(lalonde);

        // The randomised trial of these trainees found 1,794 dollars.
        1794.0.Should().BeInRange(result.Difference.Lower, result.Difference.Upper);
        result.Methods.References.Should().ContainMatch("Chernozhukov*");
    }

    [Fact]
    public void Codes()
    {
        var drawn = new ClaimsStudy(rows: 1000, codes: 200);
        StudyData patients = drawn.Patients;
        StudyData claims = drawn.Claims;

        StudyData data = patients.WithCodes("dx", claims, key: "id", code: "code");

        AdjustedSample sample = Study.Of("treated")
            .WithPropensity(PropensityModel.Lasso("age + dx").WithUnpenalized("age"))
            .WithPrognostic(PrognosticModel.Lasso("y", "age + dx"))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .Adjust(data);

        Console.WriteLine(sample.PropensityModels[0]);   // the penalty, and the codes that it kept
        Console.WriteLine(sample.Balance);               // the worst columns, if there are over 100

        sample.PropensityModels[0].ToString().Should().Contain("\nage ").And.Contain("The penalty is");
        sample.Balance.Covariates.Should().HaveCount(201);
        sample.Balance.ToString().Split('\n').Should().HaveCountLessThan(120);
    }

    [Fact]
    public void Trees()
    {
        DataFrame frame =
            DataFrame.LoadCsv(Repository.PathOf("data/lalonde.csv"), cultureInfo: CultureInfo.InvariantCulture);

        StudyData data = frame.ToStudyData();
        BoostedTrees trees = new BoostedTrees().WithLeaves(4).WithMaxTrees(100);

        Study study = Study.Of("treat")
            .WithPropensity(PropensityModel.Learned("age + educ + race + re74", trees))
            .WithPrognostic(PrognosticModel.Learned("re78", "age + educ + race + re74", trees))
            .WithAdjustment(Adjustment.AugmentedWeighting());

        study.WithEstimand(Estimand.Att).MeanDifference("re78").Fit(data).ToString()
            .Should().Contain("boosted trees (up to 100 of 4 leaves").And.Contain("cross-fitted");
    }

    [Fact]
    public void A_learner()
    {
        FittedPropensity fit = PropensityModel.Learned("age", new Mean()).Fit(PublicData.Lalonde, "treat");

        fit.Scores.Should().OnlyContain(score => Math.Abs(score - (185.0 / 614)) < 0.001);
        fit.ToString().Should().StartWith("the mean on age");
    }

    private sealed class Mean : ILearner
    {
        public Func<double[][], double[]> Train(TrainingSet training, CancellationToken cancellationToken)
        {
            double mean = training.Response.Zip(training.Weights, (y, weight) => y * weight).Average();
            return rows => Array.ConvertAll(rows, _ => mean);
        }

        public override string ToString() => "the mean";
    }
}
