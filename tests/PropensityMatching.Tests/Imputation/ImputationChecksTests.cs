namespace PropensityMatching.Tests;

public class ImputationChecksTests
{
    private static readonly Imputation Three = Imputation.ChainedEquations(3).WithIterations(3);
    private static readonly StudyData Gappy =
        PublicData.Lalonde.Change("age", (age, row) => row % 7 == 0 ? double.NaN : age);
    private static readonly string[] Columns = ["treat", "re78", "age", "married", "race"];

    private static readonly Study Training =
        Study.Of("treat").WithPropensity("age + married + race").WithAdjustment(Adjustment.Weighting());

    private static readonly MeanDifferenceEstimator Earnings = Training.MeanDifference("re78");

    [Fact]
    public void A_column_seen_in_one_arm_is_named()
    {
        IReadOnlyList<StudyData> completed = Three.Impute(CaseFile.Read("missing-in-arm.csv"), "a", "y", "age", "lab");

        PooledResult pooled = CaseFile.Weighting("age + lab").MeanDifference("y").FitImputed(completed);

        pooled.Warnings.About(WarningCode.DoubtfulImputation).Should().Match("*'lab' has no value*where 'a' is '0'*");
        pooled.Warnings.About(WarningCode.SelectiveGaps).Should().Match("*'lab' follow 'a', with 100% of*");
    }

    [Theory]
    [InlineData("race", "hispan", "'race' is 'hispan' (72 gaps)")]
    [InlineData("site", "3", "'site' is '3'")]
    [InlineData("has", "True", "'other' is observed")]
    public void A_column_unseen_in_a_level_or_beside_another_is_named(string column, string level, string said)
    {
        StudyData data = PublicData.Lalonde
            .WithColumn("site", row => row.Index % 5)
            .WithColumn("has", row => row.Index % 3 == 0)
            .WithColumn("other", row => row.Number("has") == 1 ? row.Number("re74") : null)
            .WithColumn("age", row => row.Text(column) == level ? null : row.Number("age"));

        ImputationDiagnostics.Of(Three.Impute(data, [.. Columns, "site", "other"])).Warnings
            .About(WarningCode.DoubtfulImputation).Should().Match($"*'age' has no value*{said}*");
    }

    [Fact]
    public void Imputed_end_dates_are_said_to_be_the_censored_rows()
    {
        var followUp = FollowUp.Between("start", "end", "died", TimeUnit.Days);
        StudyData data = CaseFile.Read("blank-end.csv")
            .WithColumn("t", row => row.Date("end") - row.Date("start"));

        PooledResult pooled = CaseFile.Weighting("age").Rate(FollowUp.Of("t", "died"))
            .FitImputed(Three.Impute(data, "a", "age", "t", "died"));

        pooled.Warnings.About(WarningCode.SelectiveGaps).Should().Contain("'t' are the censored rows");
        Three.WithFollowUp(followUp.WithClosingDate(new DateOnly(2021, 12, 31))).Impute(data, "a", "age", "end")[0]
            .Texts("end").Should().Equal(data.Texts("end"));
    }

    [Fact]
    public void A_box_that_is_ticked_or_blank_is_refused_with_advice_that_works()
    {
        StudyData data = CaseFile.Read("tick-box.csv");
        StudyData words = data.WithColumn("diabetes", row => row.IsMissing("diabetes") ? null : "checked");

        foreach (StudyData ticked in new[] { data, words })
        {
            CsvText.Refusal(() => Three.Impute(ticked, "a", "y", "age", "diabetes")).Message
                .Should().Match("*'diabetes' does not vary*WithColumn(\"diabetes\", row => !row.IsMissing(*");
        }

        CaseFile.Weighting("age + diabetes").MeanDifference("y")
            .Fit(data.WithColumn("diabetes", row => !row.IsMissing("diabetes")))
            .Difference.Estimate.Should().BeApproximately(-0.084, 0.0005);
    }

    [Fact]
    public void Gaps_that_are_their_own_category_are_not_to_be_imputed()
    {
        StudyData data = Gappy.WithColumn("race", row => row.Index % 9 == 0 ? null : row.Text("race"));
        var own = Training.WithMissingValues(MissingValues.OwnCategory, "race").MeanDifference("re78");

        own.FitImputed(Three.Impute(data, Columns[..^1])).Warnings.Select(warning => warning.Code)
            .Should().NotContain([WarningCode.ImputationOmitsColumn, WarningCode.DoubtfulImputation]);
        own.FitImputed(Three.Impute(data, Columns)).Warnings.About(WarningCode.DoubtfulImputation)
            .Should().Contain("'race' were to be their own category");
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData("race", true)]
    [InlineData("married", false)]
    [InlineData("treat", false)]
    [InlineData("both", false)]
    public void Subgroups_need_an_imputation_that_keeps_their_interaction(string? groups, bool warns)
    {
        StudyData data = Gappy.WithColumn("both", row => $"{row.Text("married")} {row.Text("nodegree")}");
        IReadOnlyList<StudyData> completed = (groups is null ? Three : Three.WithGroups(groups)).Impute(data, Columns);

        Earnings.FitSubgroups(completed, "married").Warnings.About(WarningCode.DoubtfulImputation)
            .Contains("WithGroups(\"married\")").Should().Be(warns);
    }

    [Fact]
    public void Data_sets_that_are_all_the_same_are_warned_of()
    {
        StudyData[] meanFilled =
            [.. Enumerable.Range(0, 3).Select(_ => Gappy.Change("age", (age, _) => double.IsNaN(age) ? 27 : age))];

        Earnings.FitImputed(meanFilled).Warnings.About(WarningCode.DoubtfulImputation).Should().Contain("are the same");
    }

    [Fact]
    public void A_data_set_remembers_its_imputation_through_a_filter_and_a_new_column()
    {
        IReadOnlyList<StudyData> completed = Three.Impute(Gappy, "treat", "age", "married", "race");
        IEnumerable<StudyData> changed = completed.Select(data =>
            data.Where(row => row.Number("age") > 17).WithColumn("old", row => row.Number("age") > 40));

        PooledResult pooled = Training.WithPropensity("age + old").MeanDifference("re78").FitImputed(changed);

        pooled.ImputationMethod.Should().StartWith("chained equations, 3 data sets");
        pooled.Warnings.About(WarningCode.ImputationOmitsColumn).Should().Contain("did not use 're78', so");
        Earnings.FitImputed(completed.Take(2)).ImputationMethod.Should().StartWith("2 data sets taken from chained");
    }

    [Fact]
    public void One_data_set_by_itself_is_warned_of_and_a_sound_pooling_is_not()
    {
        IReadOnlyList<StudyData> completed = Three.Impute(Gappy, Columns);

        Earnings.Fit(completed[0]).Warnings.About(WarningCode.SingleImputation).Should().Match("*'age'*FitImputed*");
        Training.WithPropensity("race").MeanDifference("re78").Fit(completed[0]).Warnings
            .About(WarningCode.SingleImputation).Should().BeEmpty();
        Earnings.FitImputed(completed).Warnings.Select(warning => warning.Code).Should().NotContain(
            [WarningCode.SingleImputation, WarningCode.DoubtfulImputation, WarningCode.SelectiveGaps]);
    }

    [Fact]
    public void The_table_sets_observed_values_beside_imputed_ones()
    {
        StudyData data = Gappy.WithColumn("race", row => row.Index % 9 == 0 ? null : row.Text("race"));
        IReadOnlyList<StudyData> completed = Three.WithIterations(4).Impute(data, Columns);
        static double[] AgesInGaps(StudyData one) => [.. one.Numbers("age").Where((_, row) => row % 7 == 0)];

        var diagnostics = ImputationDiagnostics.Of(completed);

        ImputedValues age = diagnostics.Rows[0];
        diagnostics.Rows.Select(row => row.Level).Should().Equal(null, "black", "hispan", "white");
        (age.ObservedCount, age.ImputedCount).Should().Be((526, 88));
        age.ObservedMean.ShouldBeNear(data.Numbers("age").Where(double.IsFinite).Average());
        age.ImputedMean.ShouldBeNear(completed.SelectMany(AgesInGaps).Average());
        age.ChainMeans.Select(means => means[^1]).ShouldBeNear([.. completed.Select(one => AgesInGaps(one).Average())]);
        diagnostics.Rows.Skip(1).Sum(row => row.ImputedMean).ShouldBeNear(1);
        diagnostics.ToString().Should().Match("*race: black*545*%*69*");
        diagnostics.Should().Be(ImputationDiagnostics.Of(completed));
        Assert.Throws<ArgumentException>(() => ImputationDiagnostics.Of([data]));
    }

    // By hand: the later halves have means 2 and 6 and variances 2, so the ratio is √(1/2 + 8/2).
    [Fact]
    public void R_hat_is_Gelman_and_Rubin_s() =>
        Convergence.RHat([[9, 9, 1, 3], [9, 9, 5, 7]]).ShouldBeNear(Math.Sqrt(4.5));

    [Fact]
    public void Chains_that_still_drift_are_warned_of_until_they_run_longer()
    {
        // Two close columns that are missing together hand their starting values back and forth.
        StudyData full = SimulatedCohort.Draw(600, seed: 5);
        IReadOnlyList<double> x = full.Numbers("x1");
        double Hide(double value, int row) => x[row] > 0 && row % 4 > 0 ? double.NaN : value;
        StudyData data = full
            .Change("x3", (noise, row) => x[row] + (0.3 * noise))
            .Change("x2", (noise, row) => Hide(x[row] + (0.1 * noise), row))
            .Change("x1", Hide);
        string Warnings(int iterations) => ImputationDiagnostics
            .Of(Imputation.ChainedEquations(10).WithIterations(iterations).Impute(data, "x1", "x2", "x3"))
            .Warnings.About(WarningCode.DoubtfulImputation);

        Warnings(10).Should().Contain("'x1', 'x2' were still drifting");
        Warnings(100).Should().BeEmpty();
    }

    [Fact]
    public void Each_kind_of_column_can_be_plotted()
    {
        StudyData data = Gappy
            .WithColumn("race", row => row.Index % 9 == 0 ? null : row.Text("race"))
            .Change("married", (married, row) => row % 5 == 0 ? double.NaN : married);
        var diagnostics = ImputationDiagnostics.Of(Three.WithDerived("square", "age^2").Impute(data, Columns));

        foreach ((string column, int lines) in new[] { ("age", 3), ("married", 3), ("RACE", 9) })
        {
            diagnostics.PlotValues(column).GetSvgXml(720, 480).Should().Contain("Imputed");
            diagnostics.PlotChains(column).PlottableList.Should().HaveCount(lines);
        }

        diagnostics.Invoking(own => own.PlotChains("square")).Should().Throw<ArgumentException>("it is derived");
        diagnostics.Invoking(own => own.PlotValues("treat")).Should().Throw<ArgumentException>("it has no gap");
    }
}
