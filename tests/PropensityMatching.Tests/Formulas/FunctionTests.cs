using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

// The R commands are in references.R.
public sealed class FunctionTests
{
    private static readonly StudyData Middle = Lalonde.Where(row => row.Number("age") is >= 19 and <= 45);

    // The second checksum is for every row, so that ages beyond the fit's are extrapolated.
    [Theory]
    [InlineData("ns(age, 4)", 107609.846645, 233597.532530)]
    [InlineData("ns(age, 1)", 26507.77175660, 49444.30628526)]
    [InlineData("ns(age, df = 2)", 30257.32203726, 91966.48646027)]
    [InlineData("ns(log(age), knots = c(3.2, 3.5))", 53596.44459292, 141426.90054660)]
    [InlineData("ns(age, 3, Boundary.knots = c(20, 40))", 79552.78215374, 205958.50671794)]
    [InlineData("ns(age, knots = quantile(age, c(0.2, 0.6)))", 69295.41039671, 162216.98763843)]
    [InlineData("bs(age)", 99183, 185003.6538462)]
    [InlineData("bs(age, 6)", 273515.6159349, 354112.0502712)]
    [InlineData("bs(age, knots = seq(25, 40, 5), degree = 1)", 157474.9333333, 301610.4666667)]
    [InlineData("bs(age, df = 4, degree = 2)", 182958.7476562, 271009.7987216)]
    [InlineData("rcs(age, c(20, 25, 30, 40))", 3857923.440, 8322484.585)]
    [InlineData("poly(age, 4)", 91.93542445144, 264719.21064852545)]
    [InlineData("poly(age, 3, raw = T)", 7928223174, 18250230744)]
    [InlineData("scale(age)", -459.9998761694, 2718.4857135901)]
    [InlineData("scale(age, center = 30, scale = FALSE)", -271555, -473490)]
    [InlineData("scale(age, FALSE)", 99371.41537019, 183339.66531494)]
    [InlineData("pmin(age, 30, educ * 3) + pmax(re74, re75)", 1205853216.658, 1814307882.568)]
    [InlineData("cut(age, c(-Inf, 20, 30, Inf))", 112426, 178989)]
    [InlineData("cut(age, c(0, 20, 30, 55), right = FALSE, include.lowest = TRUE)", 124387, 193836)]
    [InlineData("relevel(race, ref = 'white') * age", 13259935, 24301037)]
    [InlineData("relevel(factor(married), 2)", 47861, 105394)]
    [InlineData("I(race == 'black') + I('white' != race)", 109296, 208315)]
    [InlineData("I(race %in% c('black', 'hispan') & !married | educ %in% c(8, 12))", 58311, 106057)]
    [InlineData("ifelse(age > 30, log(age, 2), floor(age / 7))", 364730.9625368, 647092.1741770)]
    [InlineData("ns(age, 2):race", 120951.4477004, 279700.4546210)]
    [InlineData("poly(age, 2) * ns(educ, 2)", 125988.6924062, 248775.4927332)]
    public void Columns_are_those_of_R_in_the_fit_and_in_new_rows(string formula, double inFit, double inNewRows)
    {
        DesignMatrix design = Formula.Parse(formula).Build(Middle);

        Checksum(design).ShouldBeNear(inFit, 1e-10);
        Checksum(design.Fitted.Apply(Lalonde)).ShouldBeNear(inNewRows, 1e-10);
    }

    [Fact]
    public void Sparse_columns_are_those_of_R()
    {
        DesignMatrix design = Formula.Parse("factor(educ) * race").Build(Lalonde);

        design.AllColumns.Where(column => column.IsSparse).Should().HaveCount(36);
        Checksum(design).Should().Be(10711864);
    }

    [Theory]
    [InlineData("ns(age,df=2)+poly(educ,1)", "ns(age, df = 2)1|ns(age, df = 2)2|poly(educ, 1)")]
    [InlineData("rcs(age,4)", "rcs(age, 4)age|rcs(age, 4)age'|rcs(age, 4)age''")]
    [InlineData("cut(re74,3)", "cut(re74, 3)(1.17e+04,2.34e+04]|cut(re74, 3)(2.34e+04,3.51e+04]")]
    [InlineData("cut(age,c(0,30,99),c('young','old'))", "cut(age, c(0, 30, 99), c(\"young\", \"old\"))old")]
    [InlineData("relevel(race,'white')", "relevel(race, \"white\")black|relevel(race, \"white\")hispan")]
    public void Names_are_those_of_R(string formula, string names) =>
        Formula.Parse(formula).Build(Lalonde).Names.Should().Equal(names.Split('|'));

    [Theory]
    [InlineData("age", 614, 85, 141, 197)]
    [InlineData("educ", 614, 31, 51, 60)]
    [InlineData("re74", 614, 22942.42754, 33929.116735, 51187.9507025)]
    [InlineData("I(-re75)", 614, -2992.87514, -16747.02424, -24642.589419)]
    [InlineData("re78", 50, 24107.6029, 33017.147, 47593.562165)]
    [InlineData("pmin(re74, 15000)", 614, 19081.12654, 32981.55389, 43701.4835775)]
    public void Default_knots_are_those_of_rms(string term, int rows, double ofThree, double ofFive, double ofSeven)
    {
        double[] sorted = [.. Formula.Parse(term).Build(Lalonde).Columns[0].Take(rows).Order()];

        new[] { 3, 5, 7 }.Select(count => RestrictedCubicSplines.DefaultKnots(sorted, count).Sum())
            .ShouldBeNear([ofThree, ofFive, ofSeven], 1e-9);
    }

    [Theory]
    [InlineData("ns(age, 4) + poly(educ, 2) + race + married + re74", 1357.79922691361)]
    [InlineData("ns(re74, 4) + age", -439.9969708273)]
    [InlineData("rcs(age) + rcs(re74, 4) + race", -270.3896492097)]
    [InlineData("cut(age, 3) + cut(educ, quantile(educ), include.lowest = TRUE)", -526.6090251718)]
    public void Weighted_effects_are_those_of_R(string formula, double effect) =>
        Weighted(formula).Fit(Lalonde).Difference.Estimate.ShouldBeNear(effect);

    [Theory]
    [InlineData(MissingValues.Refuse)]
    [InlineData(MissingValues.DropRows)]
    [InlineData(MissingValues.OwnCategory)]
    public void A_missing_value_that_the_formula_handles_is_no_fault(MissingValues policy)
    {
        StudyData gappy = Lalonde.WithColumn("re74", Lalonde.Numbers("re74").Select(x => x == 0 ? double.NaN : x));
        Study study = Study.Of("treat")
            .WithPropensity("age + is.na(re74) + ifelse(is.na(re74), 0, re74)")
            .WithAdjustment(Adjustment.Weighting())
            .WithMissingValues(policy);

        study.MeanDifference("re78").Fit(gappy).Difference.Estimate.ShouldBeNear(-623.246197013);
    }

    [Theory]
    [InlineData("is.na(x) + y", "y")]
    [InlineData("is.na(x) + x", "x")]
    [InlineData("ifelse(!is.na(x), x, y)", "y")]
    [InlineData("ifelse(is.na(x), x, median(y))", "x")]
    [InlineData("I(is.na(x) | x > y)", "y")]
    [InlineData("I(x > y & !is.na(x))", "y")]
    [InlineData("I(is.na(x) & x > 1)", "x")]
    [InlineData("ifelse(is.na(x) | is.na(y), z, x / y)", "z")]
    [InlineData("cut(x, c(-Inf, 0, Inf), right = F)", "x")]
    public void Only_unguarded_columns_need_values(string formula, string column) =>
        Formula.Parse(formula).ColumnsThatNeedValues.Should().Equal(column);

    [Fact]
    public void Summaries_inside_arithmetic_are_fixed_at_the_fit()
    {
        DesignMatrix design = Formula.Parse("I(scale(x)^2) + I(x - mean(x)) + I(x > median(x)) + I(x / sd(x))")
            .Build(CsvText.Read("x\n1\n3\n5\n"));

        design.Fitted.Apply(CsvText.Read("x\n9\n")).Columns.Select(column => column[0]).Should().Equal(9, 6, 1, 4.5);
    }

    [Theory]
    [InlineData("start", 18262, 18322)]
    [InlineData("I(end - start)", 14, 1.5)]
    [InlineData("as.numeric(difftime(end, start, units = 'hours'))", 336, 36)]
    [InlineData("I(start >= '2020-03-01')", 0, 1)]
    [InlineData("I(start - as.Date('2020-01-01'))", 0, 60)]
    [InlineData("log2(stay)", 1, -1)]
    public void Dates_and_durations_count_in_days(string formula, double first, double second) =>
        Formula.Parse(formula).Build(Admissions()).Columns[0].Should().Equal(first, second);

    [Fact]
    public void A_date_is_not_confused_with_a_number()
    {
        CsvText.Refusal(() => Formula.Parse("I(start > 2020-01-15)").Build(Admissions()))
            .Message.Should().Contain("compares a date with a number");
        CsvText.Refusal(() => Formula.Parse("start").Build(Admissions()).Fitted.Apply(CsvText.Read("start\n2020\n")))
            .Message.Should().Contain("does not hold dates");
    }

    [Theory]
    [InlineData("ns(age, 3, intercept = TRUE)", "*no argument 'intercept'*x, df, knots*")]
    [InlineData("ns(age, 3, c(30, 40))", "*'df' or 'knots', not both*")]
    [InlineData("bs(age, 2)", "*from 3 to 100 for 'df'*")]
    [InlineData("poly(age, educ)", "*whole number*'degree'*")]
    [InlineData("log(ns(age, 3))", "*ns() cannot be used inside*")]
    [InlineData("cut(age, educ)", "*numbers are needed here*")]
    [InlineData("cut(age)", "*needs 'breaks'*")]
    [InlineData("pmin(age, 30, na.rm = TRUE)", "*pmin() takes 2 to*")]
    [InlineData("I(race = 'black')", "*write '=='*")]
    [InlineData("I(race > 'black')", "*is not a date*")]
    [InlineData("I(race == 'black)", "*quote is not closed*")]
    [InlineData("relevel(race, white)", "*in quotes*")]
    public void Bad_arguments_are_refused_with_the_cause(string formula, string message) =>
        Assert.Throws<ArgumentException>(() => Formula.Parse(formula)).Message.Should().Match(message);

    [Theory]
    [InlineData("I(race == 'Black')", "*'race' never has the value 'Black'*'black', 'hispan', 'white'*")]
    [InlineData("relevel(race, 'asian')", "*no level \"asian\"*")]
    [InlineData("cut(age, c(16, 30, 99))", "*no interval for the value in rows*include.lowest*")]
    [InlineData("cut(re74, quantile(re74))", "*breaks 0, 0, *all different*")]
    [InlineData("poly(married, 2)", "*needs 3 different values, and has 2*")]
    [InlineData("rcs(married)", "*0 different knots*")]
    [InlineData("ns(age, knots = 70)", "*between the boundary knots, 16 and 55*")]
    public void Terms_that_do_not_suit_the_data_are_refused(string formula, string message) =>
        CsvText.Refusal(() => Formula.Parse(formula).Build(Lalonde)).Message.Should().Match(message);

    [Fact]
    public void A_subgroup_may_lack_the_text_that_is_compared() =>
        Formula.Parse("I(race == 'black')").Build(Lalonde.Where(row => row.Text("race") == "white"))
            .Columns[0].Should().OnlyContain(value => value == 0);

    [Fact]
    public void Balance_shows_the_input_of_a_basis() =>
        Formula.Parse("ns(age, 2)").Build(Lalonde).Covariates.Select(column => column.Name)
            .Should().Equal("age", "ns(age, 2)1", "ns(age, 2)2");

    private static MeanDifferenceEstimator Weighted(string formula) =>
        Study.Of("treat").WithPropensity(formula).WithAdjustment(Adjustment.Weighting()).MeanDifference("re78");

    private static double Checksum(DesignMatrix design) =>
        design.Columns.SelectMany((column, j) => column.Select((value, i) => value * (i + 1) * (j + 1))).Sum();

    private static StudyData Admissions() => StudyData.Empty
        .WithColumn("start", new DateTime[] { new(2020, 1, 1), new(2020, 3, 1) })
        .WithColumn("end", new DateTime[] { new(2020, 1, 15), new(2020, 3, 2, 12, 0, 0) })
        .WithColumn("stay", new[] { TimeSpan.FromDays(2), TimeSpan.FromHours(12) });
}
