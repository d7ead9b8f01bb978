using CsCheck;

namespace PropensityMatching.Tests;

public class CoxTests
{
    // Times 1, 1+, 6, 6, 8+, 9 with x = 1, 1, 1, 0, 0, 0. With r = exp(β), Breslow's likelihood is
    // r / (3r + 3) × r / (r + 3)² × 1, whose score is zero where r² − 3r − 6 = 0.
    private static readonly double Ratio = (3 + Math.Sqrt(33)) / 2;

    [Fact]
    public void Breslow_fit_equals_the_example_worked_by_hand()
    {
        CoxRegression fit = FitExample(CoxTies.Breslow);
        double[] units = fit.Rows.Regressors.ToOriginalUnits(1),
            inverse = [.. units];
        fit.Information.Solve(inverse);
        (double r, double first, double second) = (Ratio, 1 / ((3 * Ratio) + 3), 2 / (Ratio + 3));
        (double firstMean, double secondMean) = (r / (r + 1), r / (r + 3));
        double treatedAtFirst = r * (1 - firstMean) * first,
            control = (firstMean * first) + (secondMean * second);

        Vectors.Dot(units, fit.Coefficients).ShouldBeNear(Math.Log(r), 1e-12);
        fit.LogLikelihood.ShouldBeNear((2 * Math.Log(r)) - Math.Log((3 * r) + 3) - (2 * Math.Log(r + 3)), 1e-12);
        (1 / Vectors.Dot(units, inverse)).ShouldBeNear((r / Math.Pow(r + 1, 2)) + (6 * r / Math.Pow(r + 3, 2)));
        fit.RiskSets.CumulativeHazard.Select(hazard => hazard * fit.Risks[5])
            .ShouldBeNear([0, first, first + second, first + second + 1]);
        new CoxResiduals(fit, [0, 1 / units[1]])
            .Score()
            .ShouldBeNear([
                1 - firstMean - treatedAtFirst,
                -treatedAtFirst,
                ((1 - secondMean) * (1 - (r * second))) - treatedAtFirst,
                control - secondMean,
                control,
                control,
            ]);
    }

    // Efron's second factor is r / ((r + 3)(r + 5) / 2), and the score is zero where r³ − 23r − 30 = 0.
    [Fact]
    public void Efron_fit_equals_the_example_worked_by_hand()
    {
        CoxRegression fit = FitExample(CoxTies.Efron);
        double r = Math.Exp(Vectors.Dot(fit.Rows.Regressors.ToOriginalUnits(1), fit.Coefficients));

        ((r * r * r) - (23 * r)).ShouldBeNear(30, 1e-10);
    }

    [Fact]
    public void Times_that_are_few_and_times_that_are_many_give_the_same_grid() =>
        Gen.Int[0, 1000]
            .Sample(
                seed =>
                {
                    var random = new RandomStream(seed, 0);
                    double[] times =
                    [
                        .. Enumerable
                            .Range(0, 70_000)
                            .Select(_ => random.NextIndex(5000) * (1 + (1e-12 * random.NextIndex(2)))),
                    ];
                    bool[] isEvent = Array.ConvertAll(times, _ => random.NextIndex(20) == 0);
                    double[] eventTimes =
                    [
                        .. times.Where((_, row) => isEvent[row]).Select(time => Math.Round(time)).Distinct().Order(),
                    ];

                    EventTimes grid = EventTimes.Of(times, isEvent);

                    grid.Times.ShouldBeNear(eventTimes, 1e-9);
                    Assert.Equal(
                        times.Select(time =>
                            Array.BinarySearch(eventTimes, Math.Round(time)) is int at && at >= 0 ? at + 1 : ~at),
                        grid.Exits);
                },
                seed: "0000000000a1",
                iter: 2,
                threads: 1);

    private static CoxRegression FitExample(CoxTies ties)
    {
        EventTimes grid = EventTimes.Of([1, 1, 6, 6, 8, 9], [true, false, true, true, false, true]);
        var fit = new CoxRegression(
            new StandardizedColumns(
                [
                    [1, 1, 1, 0, 0, 0],
                ],
                6,
                Execution.Serial),
            grid,
            ties,
            Execution.Serial);
        fit.Fit(Vectors.Filled(6, 1), Vectors.Filled(6, 1));
        return fit;
    }
}
