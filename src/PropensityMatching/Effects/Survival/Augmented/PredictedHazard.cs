namespace PropensityMatching;

/// <summary>One cause's hazard in one arm: a row's relative hazard times the baseline's step in each period.</summary>
internal sealed class PredictedHazard(WorkingModel model, int arm, FollowUpPeriods periods)
{
    public double[] Risks => model.Risks[arm];

    public double StepIn(int period) =>
        model.CumulativeHazard[periods.Starts[period + 1]] - model.CumulativeHazard[periods.Starts[period]];

    /// <summary>Turns derivatives in the logarithms of the two factors into those in the model's outputs.</summary>
    public Dependence[] Through(double[] inLogRisks, double[] inLogSteps)
    {
        double[] inHazard = new double[model.CumulativeHazard.Length];
        for (int period = 0; period < periods.Count; period++)
        {
            double inStep = StepIn(period) > 0 ? inLogSteps[period] / StepIn(period) : 0;
            inHazard[periods.Starts[period + 1]] += inStep;
            inHazard[periods.Starts[period]] -= inStep;
        }

        for (int row = 0; row < inLogRisks.Length; row++)
        {
            inLogRisks[row] = Risks[row] > 0 ? inLogRisks[row] / Risks[row] : 0;
        }

        return [new Dependence(Risks, inLogRisks), new Dependence(model.CumulativeHazard, inHazard)];
    }
}
