namespace PropensityMatching.Tests;

public class FullMatchingTests
{
    private static readonly Study Full = PublicData.Training.WithAdjustment(Adjustment.FullMatching());

    [Fact]
    public void Sets_are_stars_within_the_caliper_at_the_least_total_distance() =>
        MatchingProblem.ForAll(1500, largestSize: 30, dimensions: 1, drawn =>
        {
            MatchingProblem problem = drawn with { CovariateCalipers = [] };
            double Cost(int unit, int other) =>
                problem.Treated[unit] != problem.Treated[other]
                && problem.Strata?[unit] == problem.Strata?[other]
                && problem.Distance(unit, other) <= problem.Caliper + 1e-12
                    ? problem.Distance(unit, other)
                    : double.PositiveInfinity;

            int[] units = [.. Enumerable.Range(0, problem.Size)];
            double[] gaps = [.. units.Select(unit => units.Min(other => Cost(unit, other)))];
            int[] sets = problem.Line.FullSets(problem.Caliper, seed: 1).GroupOfRow;

            sets.Select(set => set >= 0).Should().Equal(gaps.Select(double.IsFinite));
            double total = 0;
            foreach (IGrouping<int, int> set in units.Where(unit => sets[unit] >= 0).GroupBy(unit => sets[unit]))
            {
                ILookup<bool, int> arms = set.ToLookup(unit => problem.Treated[unit]);
                Math.Min(arms[true].Count(), arms[false].Count()).Should().Be(1);
                total += arms[true].Sum(unit => arms[false].Sum(other => Cost(unit, other)));
            }

            total.Should().BeApproximately(LeastCover([.. units.Where(unit => double.IsFinite(gaps[unit]))]), 1e-9);

            // Each treated unit takes a control that no other does, or its nearest; the other controls take theirs.
            double LeastCover(int[] kept)
            {
                int[] treated = [.. kept.Where(unit => problem.Treated[unit])];
                int[] controls = [.. kept.Except(treated)];
                double[][] costs =
                [
                    .. treated.Select(unit => controls.Select(other => 10 + Cost(unit, other) - gaps[other])
                        .Concat(treated.Select(own => own == unit ? 10 + gaps[unit] : double.PositiveInfinity))
                        .ToArray()),
                ];
                return AssignmentSolver.Solve(costs, kept.Length)
                    .Total - (10 * treated.Length) + controls.Sum(unit => gaps[unit]);
            }
        });

    // R 4.2.2: optmatch::fullmatch on the scores of glm, with tol = 0.
    [Fact]
    public void The_total_distance_is_that_of_optmatch()
    {
        static double Distance(IEnumerable<SampleRow> set) =>
            set.SelectMany(
                _ => set, (one, other) => one.IsTreated == other.IsTreated ? 0 : Math.Abs(one.Score - other.Score) / 2)
                .Sum();

        Full.Adjust(PublicData.Lalonde).Rows.GroupBy(row => row.Group).Sum(Distance).ShouldBeNear(2.1416162169);
    }

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    [InlineData(Estimand.Atc)]
    public void The_weights_are_those_of_strata_under_survey_weights_too(Estimand estimand)
    {
        AdjustedSample sample =
            Full.WithEstimand(estimand).WithSurvey(SurveyDesign.Of("age")).Adjust(PublicData.Lalonde);

        foreach (IGrouping<int?, SampleRow> set in sample.Rows.GroupBy(row => row.Group))
        {
            double target = set.Where(row => estimand == Estimand.Ate || row.IsTreated == (estimand == Estimand.Att))
                .Sum(row => row.WeightBefore);
            double OfArm(SampleRow row) =>
                set.Where(other => other.IsTreated == row.IsTreated).Sum(other => other.WeightBefore);
            set.Select(row => row.Weight)
                .ShouldBeNear(set.Select(row => row.WeightBefore * target / OfArm(row)), 1e-12);
        }
    }

    [Fact]
    public void The_order_of_the_rows_changes_nothing()
    {
        StudyData reversed = PublicData.Lalonde.Take([.. Enumerable.Range(0, 614).Reverse()]);
        MeanDifferenceEstimator estimator = Full.WithEstimand(Estimand.Att).MeanDifference("re78");

        estimator.Fit(reversed)
            .Difference.Estimate.ShouldBeNear(estimator.Fit(PublicData.Lalonde).Difference.Estimate, 1e-10);
    }
}
