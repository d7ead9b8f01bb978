using MathNet.Numerics.RootFinding;

namespace PropensityMatching.Simulations;

/// <summary>
/// A design's true effects, without the library: those of life tables of a large population under each treatment.
/// </summary>
internal sealed class SurvivalTruth
{
    private const int Patients = 2_000_000;
    private const int Steps = 1000;
    private const double Width = SurvivalDesign.LastTime / Steps;

    private readonly LifeTable[] _arms = [new(), new()];

    public SurvivalTruth(SurvivalDesign design, Estimand estimand)
    {
        var draws = new Draws("survival population", 0);
        for (int index = 0; index < Patients; index++)
        {
            SurvivalDesign.Patient patient = design.DrawPatient(draws);
            double weight = estimand == Estimand.Att ? patient.Propensity : 1;
            _arms[0].Add(patient.Entry, patient.Exits[0], weight);
            _arms[1].Add(patient.Entry, patient.Exits[1], weight);
        }

        Array.ForEach(_arms, table => table.Complete());
    }

    public double Risk(int arm, double time)
    {
        int step = StepOf(time);
        double[] risks = _arms[arm].Risks;
        return risks[step] + ((risks[step + 1] - risks[step]) * ((time / Width) - step));
    }

    public double TimeLost(int arm, double tau) =>
        Width * Enumerable.Range(0, (int)Math.Round(tau / Width)).Sum(step => Risk(arm, (step + 0.5) * Width));

    public double Quantile(int arm, double probability) =>
        Brent.FindRoot(time => Risk(arm, time) - probability, 0, SurvivalDesign.LastTime);

    public double Rate(int arm) => _arms[arm].Events.Sum() / _arms[arm].PersonTime.Sum();

    public double LogCauseSpecificRatio() => SolveCox((table, step) => table.PersonTime[step]);

    // Those who have not had the event are to those still at risk as 1 − F is to S.
    public double LogFineGrayRatio() => SolveCox((table, step) =>
        table.PersonTime[step]
        * (2 - table.Risks[step] - table.Risks[step + 1])
        / (table.EventFree[step] + table.EventFree[step + 1]));

    private static int StepOf(double time) => Math.Min(Steps - 1, (int)(time / Width));

    private double SolveCox(Func<LifeTable, int, double> atRisk)
    {
        double Score(double logRatio, int step)
        {
            double treated = atRisk(_arms[1], step) * Math.Exp(logRatio);
            double events = _arms[0].Events[step] + _arms[1].Events[step];
            return _arms[1].Events[step] - (events * treated / (treated + atRisk(_arms[0], step)));
        }

        return Brent.FindRoot(logRatio => Enumerable.Range(0, Steps).Sum(step => Score(logRatio, step)), -5, 5);
    }

    private sealed class LifeTable
    {
        private readonly double[] _netEntries = new double[Steps];
        private readonly double[] _competing = new double[Steps];

        public double[] PersonTime { get; } = new double[Steps];

        public double[] Events { get; } = new double[Steps];

        /// <summary>The incidence at the start of each step, and at the end of the last.</summary>
        public double[] Risks { get; } = new double[Steps + 1];

        public double[] EventFree { get; } = new double[Steps + 1];

        public void Add(double entry, SurvivalDesign.Exit exit, double weight)
        {
            Enter(entry, weight);
            Enter(exit.Time, -weight);
            Events[StepOf(exit.Time)] += exit.Cause == 1 ? weight : 0;
            _competing[StepOf(exit.Time)] += exit.Cause == 2 ? weight : 0;
        }

        // Hazards are constant within a step.
        public void Complete()
        {
            double present = 0;
            EventFree[0] = 1;
            for (int step = 0; step < Steps; step++)
            {
                PersonTime[step] += present * Width;
                present += _netEntries[step];
                double endings = Events[step] + _competing[step];
                EventFree[step + 1] = EventFree[step] * Math.Exp(-Width * endings / PersonTime[step]);
                double share = endings > 0 ? Events[step] / endings : 0;
                Risks[step + 1] = Risks[step] + (share * (EventFree[step] - EventFree[step + 1]));
            }
        }

        private void Enter(double time, double weight)
        {
            int step = StepOf(time);
            _netEntries[step] += weight;
            PersonTime[step] += weight * (((step + 1) * Width) - time);
        }
    }
}
