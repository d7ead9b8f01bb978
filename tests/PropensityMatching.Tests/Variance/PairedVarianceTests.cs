namespace PropensityMatching.Tests;

/// <summary>The factorised paired variance against the double sum of Lin, Ni and Lu, Appendix C.</summary>
public class PairedVarianceTests
{
    private const double Tau = 2;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Fast_covariances_equal_the_literal_double_sum(int seed)
    {
        StudyData data = SimulatedCohort
            .Draw(200, seed, intercept: -1)
            .Change("time", (time, _) => Math.Round(time, seed));
        RestrictedMeanResult result = Study
            .Of("treated")
            .WithPropensity("x1 + x2")
            .WithAdjustment(Adjustment.OptimalPairs())
            .RestrictedMean("time", "status", Tau)
            .WithVariance(VarianceMethod.Murray())
            .Fit(data);
        int[] treatedRows = [.. result.Sample.Rows.Where(row => row.IsTreated == true).Select(row => row.Index)];
        Subject[] Arm(IEnumerable<int> rows) =>
            [.. rows.Select(row => new Subject(data.Numbers("time")[row], data.Numbers("status")[row] == 1))];
        (Subject[] treated, Subject[] controls) = (
            Arm(treatedRows),
            Arm(treatedRows.Select(row => result.Sample.MatchesOf(row).Single())));

        result.Covariance.ShouldBeNear(DoubleSum(treated, controls), 1e-8);
        Math.Pow(result.Difference.StandardError, 2)
            .ShouldBeNear(
                DoubleSum(treated, treated) + DoubleSum(controls, controls) - (2 * DoubleSum(treated, controls)),
                1e-10);
    }

    [Fact]
    public void Sets_of_one_to_two_agree_with_resampling_the_sets()
    {
        StudyData data = SimulatedCohort.Draw(3000, seed: 1, intercept: -2);
        RestrictedMeanEstimator estimator = Study
            .Of("treated")
            .WithPropensity("x1 + x2")
            .WithAdjustment(Adjustment.OptimalPairs().WithRatio(2))
            .RestrictedMean("time", "status", Tau);
        double Error(VarianceMethod variance) => estimator.WithVariance(variance).Fit(data).Difference.StandardError;

        Error(VarianceMethod.Murray())
            .ShouldBeNear(Error(VarianceMethod.Bootstrap(4000).WithoutRefit()), 4 / Math.Sqrt(2 * 4000));
    }

    private static double DoubleSum(Subject[] first, Subject[] second)
    {
        double sum = 0;
        foreach (double u in EventTimes(first))
        {
            foreach (double v in EventTimes(second))
            {
                double Both(Func<Subject, bool> one, Func<Subject, bool> other) =>
                    first.Zip(second).Count(pair => one(pair.First) && other(pair.Second));
                (double hazardU, double hazardV) = (Hazard(first, u), Hazard(second, v));
                double bracket =
                    Both(one => one.FailsAt(u), other => other.FailsAt(v))
                    - (Both(one => one.FailsAt(u), other => other.Time >= v) * hazardV)
                    - (Both(one => one.Time >= u, other => other.FailsAt(v)) * hazardU)
                    + (Both(one => one.Time >= u, other => other.Time >= v) * hazardU * hazardV);
                sum += AreaFrom(first, u) * AreaFrom(second, v) * bracket / (AtRisk(first, u) * AtRisk(second, v));
            }
        }

        return sum;
    }

    private static double[] EventTimes(Subject[] arm) =>
        [
            .. arm.Where(subject => subject.Failed && subject.Time < Tau)
                .Select(subject => subject.Time)
                .Distinct()
                .Order(),
        ];

    private static double AtRisk(Subject[] arm, double time) => arm.Count(subject => subject.Time >= time);

    private static double Hazard(Subject[] arm, double time) =>
        arm.Count(subject => subject.FailsAt(time)) / AtRisk(arm, time);

    private static double AreaFrom(Subject[] arm, double start)
    {
        (double[] times, double survival, double area) = ([.. EventTimes(arm), Tau], 1, 0);
        for (int index = 0; index < times.Length - 1; index++)
        {
            survival *= 1 - Hazard(arm, times[index]);
            area += times[index] >= start ? survival * (times[index + 1] - times[index]) : 0;
        }

        return area;
    }

    private sealed record Subject(double Time, bool Failed)
    {
        public bool FailsAt(double time) => Failed && Time == time;
    }
}
