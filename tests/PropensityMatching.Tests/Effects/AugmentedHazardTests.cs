using MathNet.Numerics.RootFinding;

namespace PropensityMatching.Tests;

/// <summary>The AIPW hazard ratio against its estimating equation, summed row by row and time by time.</summary>
public class AugmentedHazardTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_estimate_solves_the_augmented_score_equation(int seed)
    {
        StudyData drawn = SimulatedCohort.Draw(100, seed);
        StudyData data = drawn.Change("status", (status, row) => drawn.Numbers("time")[row] < 1 ? status : 0);
        (double[] time, double[] status) = ([.. data.Numbers("time")], [.. data.Numbers("status")]);
        (double[] treated, double[] x, double[] score) = (
            [.. data.Numbers("treated")],
            [.. data.Numbers("x3")],
            [.. data.Numbers("score")]);
        int[] rows = [.. Enumerable.Range(0, data.RowCount)];
        EventTimes grid = EventTimes.Of(time, Array.ConvertAll(status, value => value == 1));
        var working = new CoxRegression(
            new StandardizedColumns([treated, x], rows.Length, Execution.Serial),
            grid,
            CoxTies.Breslow,
            Execution.Serial);
        working.Fit(Vectors.Filled(rows.Length, 1), Vectors.Filled(rows.Length, 1));
        double effect = Vectors.Dot(working.Rows.Regressors.ToOriginalUnits(1), working.Coefficients);

        var chances = new double[]?[2];

        // Each row's survival, as the model's times one minus its weighted martingale (Ozenne et al. 2020).
        (double AtRisk, double Events) Augmented(int arm, int step)
        {
            double Weight(int row) => treated[row] != arm ? 0 : 1 / (arm == 1 ? score[row] : 1 - score[row]);
            double AtRisk(double at) => rows.Where(row => time[row] >= at).Sum(Weight);
            double[] uncensored = chances[arm] ??= Array.ConvertAll(grid.Times, now => rows
                .Where(row => status[row] == 0 && time[row] < now)
                .Aggregate(1.0, (product, row) => product * (1 - (Weight(row) / AtRisk(time[row])))));
            double Model(int row, int steps) => Math.Exp(
                -working.RiskSets.CumulativeHazard[steps] * working.Risks[row]
                    * Math.Exp(effect * (arm - treated[row])));
            double Martingale(int row, int at) =>
                (time[row] == grid.Times[at] ? 1 : 0) - 1 + (Model(row, at + 1) / Model(row, at));
            double Surviving(int steps) => rows.Sum(row => Model(row, steps) * (1 - Enumerable.Range(0, steps)
                .Where(at => time[row] >= grid.Times[at])
                .Sum(at => Weight(row) * Martingale(row, at) / (Model(row, at + 1) * uncensored[at]))));
            return (uncensored[step] * Surviving(step), uncensored[step] * (Surviving(step) - Surviving(step + 1)));
        }

        var steps = Enumerable
            .Range(0, grid.Count)
            .Select(step => (Control: Augmented(0, step), Treated: Augmented(1, step)))
            .ToArray();
        double Score(double beta) =>
            steps.Sum(step =>
                step.Treated.Events
                - (
                    (step.Treated.Events + step.Control.Events)
                    / (1 + (step.Control.AtRisk / step.Treated.AtRisk / Math.Exp(beta)))));

        Study
            .Of("treated")
            .WithPropensity(PropensityModel.Known("score"))
            .WithPrognostic(PrognosticModel.Cox("time", "status", "x3"))
            .WithAdjustment(Adjustment.AugmentedWeighting().WithoutNormalization())
            .HazardRatio("time", "status")
            .WithVariance(VarianceMethod.None())
            .Fit(data)
            .LogHazardRatio.Estimate.Should()
            .BeApproximately(Brent.FindRoot(Score, -2, 2, 1e-12), 1e-7);
    }

    [Fact]
    public void An_extreme_weight_gives_an_error_or_a_warning_and_never_a_quiet_wild_estimate()
    {
        StudyData data = SimulatedCohort.Draw(200, seed: 1);
        HazardRatioEstimator estimator = Study
            .Of("treated")
            .WithPropensity(PropensityModel.Known("score"))
            .WithPrognostic(PrognosticModel.Cox("time", "status", "x3"))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .HazardRatio("time", "status")
            .WithVariance(VarianceMethod.None());
        string Outcome(int extreme)
        {
            try
            {
                HazardRatioResult result = estimator.Fit(
                    data.Change("score", (score, row) => row == extreme ? 1e-4 : score));
                Math.Abs(result.LogHazardRatio.Estimate).Should().BeLessThan(15);
                return string.Concat(result.Warnings);
            }
            catch (EstimationException error)
            {
                return error.Message;
            }
        }

        Enumerable
            .Range(0, 200)
            .Where(row => data.Numbers("treated")[row] == 1)
            .Select(Outcome)
            .Should()
            .OnlyContain(outcome => outcome.Contains("ConcentratedWeights") || outcome.Contains("extreme weights"))
            .And.ContainMatch("*augmented risk set negative*")
            .And.ContainMatch("*has no solution*");
    }
}
