using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public sealed class PredictionTests
{
    private const string Covariates = "ns(age, 3) + scale(educ) + race + re74";

    private static readonly StudyData Middle = Lalonde.Where(row => row.Number("age") is >= 19 and <= 45);
    private static readonly FittedPropensity Fit = PropensityModel.Logistic(Covariates).Fit(Middle, treatment: "treat");

    // The R commands are in references.R.
    [Fact]
    public void Predictions_are_those_of_R()
    {
        IReadOnlyList<double> logistic = Fit.Predict(Lalonde);
        IReadOnlyList<double> probit = PropensityModel.Probit(Covariates).Fit(Middle, "treat").Predict(Lalonde);

        new[] { logistic[0], logistic[6], logistic[186], logistic[613], logistic.Sum() }
            .ShouldBeNear([0.71867156792811, 0.85090176380135, 0.01854875116322, 0.01428341712940, 186.69856564255733]);
        new[] { probit[0], probit[186], probit.Sum() }
            .ShouldBeNear([0.7185909434483, 0.009574956038915, 188.9012969471]);
    }

    [Fact]
    public void One_row_needs_only_its_covariates()
    {
        Fit.Predict(CsvText.Read("re74,race,educ,age\n0,black,11,37\n")).ShouldBeNear([0.71867156792811]);
        Fit.Predict(Lalonde.Where(_ => false)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("re74,race,educ,age\n0,white,9,30\n0,asian,9,30\n", "Column 'race' has 'asian'*in row 2*'hispan'*")]
    [InlineData("re74,race,educ,age\n0,white,9,30\n0,,9,30\n", "Column 'race' is missing in row 2*")]
    [InlineData("re74,race,educ,age\n0,white,9,30\n0,white,9,\n", "Column 'age' is missing in row 2*")]
    [InlineData("re74,race,educ,age\nnone,white,9,30\n", "Column 're74' holds text*")]
    [InlineData("race,educ,age\nwhite,9,30\n", "There is no column 're74'*")]
    public void Unfit_rows_are_refused_by_name(string rows, string message) =>
        CsvText.Refusal(() => Fit.Predict(CsvText.Read(rows))).Message.Should().Match(message);

    [Fact]
    public void Levels_are_found_whatever_type_the_new_rows_give_them()
    {
        FittedDesign fitted = Formula.Parse("smokes + factor(flag)")
            .Build(CsvText.Read("smokes,flag\nYes,Yes\nNo,No\nOnce,No\n")).Fitted;
        StudyData newRows = CsvText.Read("smokes,flag\nYes,1\nNo,0\n");

        fitted.Apply(newRows).Combine([1, 10, 100]).Should().Equal(110, 0);
    }

    [Fact]
    public void The_fit_is_that_of_a_study_and_a_study_predicts_too()
    {
        FittedPropensity inStudy = Study.Of("treat").WithPropensity(Covariates).Adjust(Middle).PropensityModels[0];

        inStudy.Scores.Should().Equal(Fit.Scores);
        inStudy.Coefficients.Should().Equal(Fit.Coefficients);
        inStudy.Predict(Middle).ShouldBeNear(Fit.Scores, 1e-10);
    }

    [Fact]
    public void A_survey_weight_that_is_a_covariate_is_read_from_the_new_rows()
    {
        FittedPropensity fit = Study.Of("treat")
            .WithPropensity("educ")
            .WithAdjustment(Adjustment.Weighting())
            .WithSurvey(SurveyDesign.Of("age").WithWeightInScore(SurveyWeightUse.Covariate))
            .Adjust(Lalonde).PropensityModels[0];

        fit.Predict(Lalonde).ShouldBeNear(PropensityModel.Logistic("age + educ").Fit(Lalonde, "treat").Scores, 1e-9);
    }

    [Fact]
    public void A_treatment_in_words_needs_its_treated_value()
    {
        StudyData data = Middle.WithColumn("arm", Middle.Numbers("treat").Select(a => a == 1 ? "trained" : "not"));
        PropensityModel model = PropensityModel.Logistic(Covariates);

        model.Fit(data, "arm", treatedValue: "trained").Scores.Should().Equal(Fit.Scores);
        CsvText.Refusal(() => model.Fit(data, "arm")).Message.Should().Contain("argument treatedValue");
    }

    [Fact]
    public void Missing_values_and_known_scores_are_refused()
    {
        StudyData data = CsvText.Read("a,x,e\n1,1,0.5\n0,,0.4\n");

        CsvText.Refusal(() => PropensityModel.Logistic("x").Fit(data, "a")).Message.Should().Match("*'x'*row 2*Where*");
        Assert.Throws<InvalidOperationException>(() => PropensityModel.Known("e").Fit(data, "a").Predict(data));
    }
}
