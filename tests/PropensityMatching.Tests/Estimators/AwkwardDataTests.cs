using static PropensityMatching.Tests.Outcomes;

namespace PropensityMatching.Tests;

/// <summary>Awkward columns give the right answer, or an error that names the cause.</summary>
public class AwkwardDataTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(400, seed: 1);
    private static readonly Study Base = Study.Of("treated").WithPropensity("x1 + x2");
    private static readonly IReadOnlyList<double> Treated = Data.Numbers("treated");

    [Fact]
    public void A_misspelt_column_gets_a_suggestion()
    {
        Refusal<StudyDataException>(() => Base.HazardRatio("tme", "status").Fit(Data), "*'tme'*'time'*");
        Refusal<StudyDataException>(() => Base.WithPropensity("x1 + wieght").Adjust(Data), "*'wieght'*'weight'*");
    }

    [Fact]
    public void Missing_values_count_only_in_used_columns_and_are_refused_by_row()
    {
        StudyData gaps = Data.Change("y", (y, row) => row is 2 or 7 ? double.NaN : y);

        Hazard(Base, gaps).Should().Be(Hazard(Base, Data));
        StudyDataException error = Refusal<StudyDataException>(
            () => Base.MeanDifference("y").Fit(gaps),
            "Column 'y' is missing in rows 3, 8.*DropRows*");
        error.Column.Should().Be("y");
        error.Rows.Should().Equal(2, 7);
    }

    [Fact]
    public void Dropped_rows_are_counted_and_keep_their_place()
    {
        StudyData gaps = Data.Change("x1", (x, row) => row is 2 or 7 ? double.NaN : x);

        MeanDifferenceResult result = Base.WithMissingValues(MissingValues.DropRows).MeanDifference("y").Fit(gaps);

        result.Difference.Should().Be(Base.MeanDifference("y").Fit(gaps.Where(row => !row.IsMissing("x1"))).Difference);
        result.Warnings.ShouldWarn(WarningCode.RowsDropped, "Dropped 2 rows of 400*2 in 'x1'*");
        result
            .Sample.Unmatched.Select(row => (row.Index, row.Status))
            .Should()
            .Equal((2, RowStatus.MissingValue), (7, RowStatus.MissingValue));
        result.Sample.Weights.Should().HaveCount(400).And.HaveElementAt(7, 0);
    }

    [Fact]
    public void Missing_can_be_its_own_category()
    {
        StudyData Coded(string? gap) =>
            Data.WithColumn(
                "group",
                Data.Numbers("x1")
                    .Select(x =>
                        x < -0.5 ? gap
                        : x < 0.5 ? "mid"
                        : "high"));
        Study study = Base.WithPropensity("group + x2");

        study
            .WithMissingValues(MissingValues.OwnCategory)
            .Adjust(Coded(null))
            .Scores.ShouldBeNear(study.Adjust(Coded("low")).Scores);
        Refusal<StudyDataException>(
            () =>
                study
                    .WithMissingValues(MissingValues.OwnCategory)
                    .Adjust(Coded(null).Change("x2", (x, row) => row == 0 ? double.NaN : x)),
            "Column 'x2' is missing in row 1. Only a categorical covariate*");
    }

    [Fact]
    public void Other_codings_of_treatment_need_the_treated_value_which_is_echoed()
    {
        StudyData numbered = Data.Change("treated", (treated, _) => 2 - treated);
        StudyData lettered = Data.WithColumn("treated", Treated.Select(treated => treated == 1 ? "B" : "A"));

        Refusal<StudyDataException>(() => Base.Adjust(numbered), "*holds '1', '2'*WithTreatedValue*");
        Refusal<StudyDataException>(() => Base.WithTreatedValue("C").Adjust(lettered), "*holds 'A', 'B'*given as 'C'*");
        Hazard(Base.WithTreatedValue(1), numbered).Should().Be(Hazard(Base, Data));
        Hazard(Base, Data.WithColumn("treated", Treated.Select(treated => treated == 1)))
            .Should()
            .Be(Hazard(Base, Data));
        Base.WithTreatedValue("B")
            .MeanDifference("y")
            .Fit(lettered)
            .ToString()
            .Should()
            .Contain("Treated (treated = B)")
            .And.Contain("Control (treated = A)");
    }

    [Fact]
    public void A_third_arm_or_a_single_one_is_refused_by_name()
    {
        Refusal<StudyDataException>(
            () => Base.WithTreatedValue(1).Adjust(Data.Change("treated", (treated, row) => row == 5 ? 9 : treated)),
            "*two arms*'9'*");
        Refusal<StudyDataException>(
            () => Base.Adjust(Data.Change("treated", (_, _) => 1)),
            "*two arms, but holds only '1'*");
    }

    [Fact]
    public void Redundant_columns_are_dropped_by_name_and_their_order_changes_no_score()
    {
        StudyData data = Data.WithColumn("one", Data.Numbers("x1").Select(_ => 0.1))
            .WithColumn("copy", Data.Numbers("x1"))
            .WithColumn("sum", Data.Numbers("x1").Zip(Data.Numbers("x2"), (x1, x2) => x1 + (3 * x2)));

        AdjustedSample sample = Base.WithPropensity("x1 + one + copy + x2 + sum").Adjust(data);

        sample.Warnings.ShouldWarn(
            WarningCode.ColumnsDropped,
            "Dropped 'one', 'copy', 'sum' from the propensity model*");
        sample.Scores.ShouldBeNear(Base.Adjust(Data).Scores, 1e-10);
        Base.WithPropensity("sum + copy + one + x2 + x1").Adjust(data).Scores.ShouldBeNear(sample.Scores, 1e-10);
    }

    [Fact]
    public void Complete_separation_names_the_columns()
    {
        StudyData jointly = Data.WithColumn(
            "treated",
            Data.Numbers("x1").Zip(Data.Numbers("x2"), (x1, x2) => x1 + x2 > 0));

        Refusal<EstimationException>(
            () =>
                Base.WithPropensity("x1 + dose")
                    .Adjust(Data.WithColumn("dose", Treated.Select((treated, row) => treated * (row + 1)))),
            "Separation*: 'dose' predicts*");
        Refusal<EstimationException>(() => Base.Adjust(jointly), "Separation*'x1', 'x2'*");
    }

    [Fact]
    public void A_rare_level_in_one_arm_fits_under_every_variance_with_a_warning()
    {
        StudyData data = Data.WithColumn(
            "site",
            Treated.Select(
                (treated, row) =>
                    treated == 0 && row < 8 ? "Oslo"
                    : row % 2 == 0 ? "Lima"
                    : "Rome"));
        HazardRatioEstimator estimator = Base.WithPropensity("x1 + x2 + site")
            .WithEstimand(Estimand.Att)
            .HazardRatio("time", "status");

        foreach (
            VarianceMethod variance in new VarianceMethod[]
            {
                VarianceMethod.Asymptotic(),
                VarianceMethod.DoubleResampling(100).WithRowResampling(),
                VarianceMethod.TwoStageReplication(100),
            })
        {
            HazardRatioResult result = estimator.WithVariance(variance).Fit(data);

            result.Warnings.ShouldWarn(WarningCode.PartialSeparation, "*'site: Oslo'*");
            result.LogHazardRatio.StandardError.Should().BeInRange(0.08, 0.25);
        }
    }

    [Fact]
    public void Rare_treatment_and_huge_columns_converge()
    {
        StudyData rare = SimulatedCohort.Draw(5000, seed: 1, intercept: -4.9);

        AdjustedSample sample = Base.WithPropensity("x1 + x2 + I(x2^2)")
            .Adjust(rare.Change("x1", (x, _) => 1e7 + x).Change("x2", (x, _) => 1e7 * x));

        sample.Treated.RowCount.Should().BeInRange(30, 70);
        sample.Scores.ShouldBeNear(Base.WithPropensity("x1 + x2 + I(x2^2)").Adjust(rare).Scores);
        sample.Scores.Sum().ShouldBeNear(sample.Treated.RowCount, 1e-9);
    }

    [Fact]
    public void A_transform_that_is_not_finite_names_the_term_and_the_row() =>
        Refusal<StudyDataException>(
            () =>
                Base.WithPropensity("log(weight)")
                    .Adjust(Data.Change("weight", (weight, row) => row == 4 ? 0 : weight)),
            "*log(weight)*row 5*");

    [Fact]
    public void An_arm_without_events_has_no_mean_time_and_an_infinite_coefficient_is_refused()
    {
        StudyData noEvents = Data.Change("status", (status, row) => status * (1 - Treated[row]));

        Base.HazardRatio("time", "status").Fit(noEvents).HazardRatio.Lower.Should().Be(0);
        Refusal<EstimationException>(
            () => Base.RestrictedMean("time", "status", 1).Fit(noEvents),
            "The treated arm has 0 events*VarianceMethod.None*");
        Refusal<EstimationException>(
            () => Hazard(Base, Data.Change("time", (time, row) => time + (20 * Treated[row]))),
            "The Cox coefficient of 'treated' is infinite*");
    }

    [Fact]
    public void Times_of_zero_and_times_equal_but_for_rounding_are_accepted()
    {
        StudyData exact = Data.Change("time", (time, _) => Math.Floor(10 * time));
        StudyData rounded = exact.Change("time", (time, row) =>
            time == 0 ? (row % 2) * 1e-16 : time * (1 + ((row % 3) - 1) * 1e-15));
        double Area(StudyData data) => Base.RestrictedMean("time", "status", 20).Fit(data).Difference.Estimate;

        exact.Numbers("time").Should().Contain(0);
        Hazard(Base, rounded).Should().Be(Hazard(Base, exact));
        Area(rounded).ShouldBeNear(Area(exact), 1e-12);
    }

    [Fact]
    public void Bad_follow_up_is_refused_by_row()
    {
        Refusal<StudyDataException>(
            () => Hazard(Base, Data.Change("time", (time, row) => row == 1 ? -1 : time)),
            "Column 'time' is negative in row 2*");
        Refusal<StudyDataException>(
            () => Hazard(Base, Data.Change("status", (status, _) => status + 1)),
            "Column 'status' is neither 0 nor 1*");
        Refusal<StudyDataException>(
            () => Base.HazardRatio("status", "time").Fit(Data), "Column 'time' is neither*Name the time first*");
    }

    [Fact]
    public void A_constant_outcome_and_an_outcome_among_the_covariates_are_refused()
    {
        Refusal<StudyDataException>(
            () => Base.MeanDifference("y").Fit(Data.Change("y", (_, _) => 0.1)),
            "Column 'y' is 0.1 in every row*");
        Refusal<StudyDataException>(
            () => Base.WithPropensity("x1 + y").MeanDifference("y").Fit(Data),
            "Column 'y' is the treatment or an outcome*");
    }

    [Fact]
    public void Tiny_exact_strata_list_their_unmatched_rows()
    {
        StudyData data = Data.WithColumn("family", Treated.Select((_, row) => (row + 1) / 2));
        int[] lonely =
        [
            .. Enumerable
                .Range(0, 400)
                .GroupBy(row => (row + 1) / 2)
                .Where(family => family.DistinctBy(row => Treated[row]).Count() == 1)
                .SelectMany(family => family),
        ];

        MeanDifferenceResult nearest = Base.WithAdjustment(Adjustment.NearestNeighbor(3).WithExact("family"))
            .MeanDifference("y")
            .Fit(data);
        AdjustedSample pairs = Base.WithAdjustment(Adjustment.OptimalPairs().WithExact("family")).Adjust(data);

        nearest
            .Sample.Unmatched.Select(row => (row.Index, row.Status))
            .Should()
            .Equal(lonely.Select(row => (row, RowStatus.StratumLacksArm)));
        nearest.Warnings.ShouldWarn(WarningCode.EstimandChanged, "*whose stratum lacks the other arm*");
        pairs.Unmatched.Select(row => row.Index).Should().Equal(lonely.Where(row => Treated[row] == 1));
    }

    // Listing the matches of these rows one by one would take 1.2 billion entries.
    [Fact]
    public void Massive_ties_take_linear_memory_under_every_variance()
    {
        const int Rows = 100_000;
        StudyData tied = SimulatedCohort
            .Draw(Rows, seed: 1)
            .Change("x1", (x, _) => Math.Sign(x))
            .Change("x2", (x, _) => Math.Sign(x));
        MeanDifferenceEstimator estimator = Base.WithMaxThreads(1).MeanDifference("y");
        double stratified = Enumerable
            .Range(0, Rows)
            .GroupBy(row => (tied.Numbers("x1")[row], tied.Numbers("x2")[row]))
            .Sum(cell =>
                cell.GroupBy(row => tied.Numbers("treated")[row])
                    .Sum(arm => ((2 * arm.Key) - 1) * arm.Average(row => tied.Numbers("y")[row]))
                * cell.Count()
                / Rows);

        foreach (
            VarianceMethod variance in new[]
            {
                VarianceMethod.Robust(),
                VarianceMethod.Asymptotic(),
                VarianceMethod.Asymptotic().WithPublishedForm(),
                VarianceMethod.Bootstrap(3),
                VarianceMethod.DoubleResampling(3),
                VarianceMethod.DoubleResampling(3).WithRowResampling(),
                VarianceMethod.TwoStageReplication(3),
            })
        {
            long before = GC.GetAllocatedBytesForCurrentThread();

            estimator.WithVariance(variance).Fit(tied).Difference.Estimate.Should().BeApproximately(stratified, 1e-10);
            (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(1000L * Rows);
        }
    }

    private static Effect Hazard(Study study, StudyData data) =>
        study.HazardRatio("time", "status").Fit(data).LogHazardRatio;
}
