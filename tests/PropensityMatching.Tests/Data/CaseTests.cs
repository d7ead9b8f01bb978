namespace PropensityMatching.Tests;

/// <summary>Synthetic inputs that imitate users' files, with the values that R gives for their clean forms.</summary>
public sealed class CaseTests
{
    private static readonly Study Weighting = Study.Of("a").WithAdjustment(Adjustment.Weighting());
    private static readonly Study Unadjusted = Study.Of("a").WithAdjustment(Adjustment.None());
    private static readonly SurveyDesign Clustered = SurveyDesign.Of("w").WithStrata("s").WithClusters("c");

    [Theory]
    [InlineData("row-names.csv", "age", 0.738776, 0)]
    [InlineData("spaces.txt", "age", 0.738776, 0)]
    [InlineData("error-marker.csv", "age + x", 0.8208219, 8)]
    [InlineData("mostly-missing.csv", "age + x", 0.3964858, 22)]
    [InlineData("quoted-codes.csv", "age + factor(x)", 0.8199676, 0)]
    public void A_file_gives_the_effect_of_its_clean_form(string file, string formula, double effect, int dropped)
    {
        MeanDifferenceResult result = Weighted(Read(file), formula);

        result.Difference.Estimate.ShouldBeNear(effect);
        result.Sample.Rows.Count(row => row.Status == RowStatus.MissingValue).Should().Be(dropped);
    }

    [Fact]
    public void Levels_that_differ_in_case_are_named() =>
        Weighted(Read("letter-case.csv"), "age + x").Warnings.Should()
            .ContainSingle(warning => warning.Code == WarningCode.LookAlikeLevels)
            .Which.Message.Should().Contain("'female' and 'Female', 'male' and 'Male'");

    [Fact]
    public void A_list_of_answers_is_no_decimal()
    {
        CsvText.Refusal(() => Weighted(Read("multi-select.csv"), "age + x")).Message.Should().Match("*list*'1,2'*");
        Weighted(Read("multi-select.csv"), "age + factor(x)").Difference.Estimate.ShouldBeNear(8.199676);
    }

    [Fact]
    public void NA_can_be_a_region() =>
        Weighted(Read("level-named-na.csv", CsvOptions.Default.WithoutStandardMissingMarkers()), "age + x")
            .Difference.Estimate.ShouldBeNear(0.7069235);

    [Fact]
    public void Plus_and_minus_read_back() =>
        CsvText.Read(CsvText.Write(Read("plus-minus.csv"))).Texts("er")
            .Should().Equal(Read("plus-minus.csv").Texts("er")).And.Contain(["+", "-"]);

    [Fact]
    public void The_probability_of_control_is_warned_of()
    {
        StudyData data = Read("flipped-score.csv").WithColumn("p1", row => 1 - row.Number("p0"));
        MeanDifferenceResult Fit(string score) =>
            Weighting.WithPropensity(PropensityModel.Known(score)).MeanDifference("y").Fit(data);

        Fit("p0").Warnings.Should().ContainSingle(warning => warning.Code == WarningCode.ReversedScores)
            .Which.Message.Should().Contain("treated rows score lower");
        Fit("p1").Warnings.Should().NotContain(warning => warning.Code == WarningCode.ReversedScores);
        Fit("p1").Difference.Estimate.ShouldBeNear(0.7076251);
    }

    [Fact]
    public void A_control_may_score_zero_for_the_ATT() =>
        Weighting.WithPropensity(PropensityModel.Known("e")).WithEstimand(Estimand.Att).MeanDifference("y")
            .Fit(Read("score-zero.csv")).Difference.Estimate.ShouldBeNear(1.239507);

    [Fact]
    public void An_age_of_999_is_warned_of_until_it_is_declared()
    {
        var mean = Weighting.WithPropensity("age").WithMissingValues(MissingValues.DropRows).MeanDifference("y");

        mean.Fit(Read("sentinel.csv")).Warnings.Should()
            .ContainSingle(warning => warning.Code == WarningCode.SuspectValues)
            .Which.Message.Should().Contain("'age' is 999 in 3 rows");
        mean.Fit(Read("sentinel.csv", CsvOptions.Default.WithColumnMissingMarkers("age", "999")))
            .Difference.Estimate.ShouldBeNear(0.9947589);
        mean.Fit(Read("sentinel.csv").WithMissingMarkers("age", "999")).Difference.Estimate.ShouldBeNear(0.9947589);
    }

    [Fact]
    public void An_arm_without_events_has_a_restricted_mean() =>
        Unadjusted.RestrictedMean("t", "d", 10).WithVariance(VarianceMethod.None()).Fit(Read("no-events.csv"))
            .Difference.Estimate.ShouldBeNear(2.329012);

    // Of the controls, 12 have z = 0 and 15 have z = 1.
    [Fact]
    public void The_matches_that_ties_add_are_reported() =>
        Study.Of("a").WithPropensity("z").WithEstimand(Estimand.Att).Adjust(Read("ties.csv")).Matching
            .Should().BeEquivalentTo(new { FewestMatches = 12, MostMatches = 15 });

    [Fact]
    public void Frequencies_count_identical_patients()
    {
        Effect effect = Unadjusted.WithFrequencyWeights("n").HazardRatio("t", "d").Fit(Read("frequency.csv"))
            .LogHazardRatio;

        effect.Estimate.ShouldBeNear(-0.6427148);
        effect.StandardError.ShouldBeNear(0.2259381);
    }

    [Fact]
    public void A_replicate_weight_may_be_negative()
    {
        Effect effect = Unadjusted.WithSurvey(SurveyDesign.Of("w").WithJackknifeWeights(Replicates(4), 1))
            .MeanDifference("y").WithVariance(VarianceMethod.ReplicateWeights())
            .Fit(Read("negative-replicate.csv")).Difference;

        effect.Estimate.Should().BeApproximately(1.9535, 5e-5);
        effect.StandardError.Should().BeApproximately(0.6496, 5e-5);
    }

    [Fact]
    public void Mean_bootstrap_weights_take_a_scale()
    {
        Effect effect = Unadjusted.WithSurvey(SurveyDesign.Of("w").WithBootstrapWeights(Replicates(30), 25.0 / 29))
            .MeanDifference("y").WithVariance(VarianceMethod.ReplicateWeights())
            .Fit(Read("mean-bootstrap.csv")).Difference;

        effect.Estimate.ShouldBeNear(1.723906252);
        effect.StandardError.ShouldBeNear(0.584004138);
    }

    [Fact]
    public void Rows_outside_a_subsample_keep_their_clusters()
    {
        Study study = Unadjusted.WithSurvey(Clustered);
        StudyData data = Read("missing-weight.csv");
        MeanDifferenceResult result = study.WithMissingValues(MissingValues.DropRows).MeanDifference("y").Fit(data);

        result.Difference.Estimate.ShouldBeNear(3.0562098);
        result.Difference.StandardError.ShouldBeNear(0.6102372);
        result.DegreesOfFreedom.Should().Be(4);
        CsvText.Refusal(() => study.MeanDifference("y").Fit(data)).Message.Should().Match("*'w'*subsample*DropRows*");
    }

    [Fact]
    public void A_design_column_that_is_replaced_after_a_filter_keeps_the_design_or_warns()
    {
        StudyData kept = Read("where-then-cluster.csv").Where(row => row.Number("keep") == 1);
        MeanDifferenceResult Fit(SurveyDesign design, StudyData data) =>
            Unadjusted.WithSurvey(design).MeanDifference("y").Fit(data);

        Fit(Clustered, kept.WithColumn("c", kept.Numbers("c"))).Difference.StandardError.ShouldBeNear(0.6102372);
        Fit(Clustered, kept.WithColumn("s", row => $"S{row.Text("s")}"))
            .Difference.StandardError.ShouldBeNear(0.6102372);
        Fit(Clustered.WithClusters("psu"), kept.WithColumn("psu", kept.Numbers("c"))).Warnings
            .Should().Contain(warning => warning.Message.Contains("'psu' was added or changed after Where"));
    }

    private static IEnumerable<string> Replicates(int count) => Enumerable.Range(1, count).Select(index => $"r{index}");

    private static StudyData Read(string file, CsvOptions? options = null) => StudyData.ReadCsv(
        Repository.PathOf($"tests/PropensityMatching.Tests/Data/Cases/{file}"), options ?? CsvOptions.Default);

    private static MeanDifferenceResult Weighted(StudyData data, string formula) => Study.Of("treat")
        .WithPropensity(formula)
        .WithAdjustment(Adjustment.Weighting())
        .WithMissingValues(MissingValues.DropRows)
        .MeanDifference("y")
        .Fit(data);
}
