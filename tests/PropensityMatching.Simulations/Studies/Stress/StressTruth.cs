namespace PropensityMatching.Simulations;

/// <summary>A design's true effects, from a large population of potential outcomes and without the library.</summary>
internal sealed class StressTruth
{
    private const int Patients = 400_000;
    private const double LastTime = 10;
    private const int Steps = 400;

    // Each arm's survival at the ends of equal steps of time, from 0.
    private readonly double[][] _survival = [new double[Steps + 1], new double[Steps + 1]];

    public StressTruth(StressDesign design, Estimand estimand)
    {
        var draws = new Draws("stress population", 0);
        double total = 0;
        for (int index = 0; index < Patients; index++)
        {
            StressDesign.Patient patient = design.DrawPatient(draws);
            double weight = estimand == Estimand.Att ? patient.Propensity : 1;
            total += weight;
            MeanDifference += weight * patient.Effect;
            for (int arm = 0; arm < 2; arm++)
            {
                _survival[arm][(int)Math.Min(Steps, patient.Failure(arm) * Steps / LastTime)] += weight;
            }
        }

        MeanDifference /= total;
        foreach (double[] curve in _survival)
        {
            double surviving = 0;
            for (int step = Steps; step >= 0; step--)
            {
                surviving += curve[step] / total;
                curve[step] = surviving;
            }
        }
    }

    public double MeanDifference { get; }

    public double Survival(int arm, double time) => _survival[arm][(int)Math.Round(time * Steps / LastTime)];

    /// <summary>
    /// The root of the population's Cox equation for treatment alone, under censoring uniform up to 10.
    /// </summary>
    public double LogHazardRatio() => MathNet.Numerics.RootFinding.Brent.FindRoot(CoxEquation, -5, 5);

    private double CoxEquation(double logRatio)
    {
        double score = 0;
        for (int step = 0; step < Steps; step++)
        {
            double uncensored = 1 - ((step + 0.5) / Steps);
            double controlRisk = _survival[0][step] + _survival[0][step + 1];
            double treatedRisk = (_survival[1][step] + _survival[1][step + 1]) * Math.Exp(logRatio);
            double controlEvents = _survival[0][step] - _survival[0][step + 1];
            double treatedEvents = _survival[1][step] - _survival[1][step + 1];
            double expected = (controlEvents + treatedEvents) * treatedRisk / (controlRisk + treatedRisk);
            score += uncensored * (treatedEvents - expected);
        }

        return score;
    }
}
