using MathNet.Numerics.RootFinding;

namespace PropensityMatching.Simulations;

/// <summary>The true values in a population whose people are weighted by a function of their score.</summary>
internal sealed class DrawnTruth(DrawnDesign design, Population population, Func<double, double> tilt)
{
    private const int Steps = 40;

    private readonly double[] _weights = Array.ConvertAll(population.People, person => tilt(person.Propensity));

    /// <summary>The mean of the column <c>y</c>.</summary>
    public double Mean(int arm) =>
        design.Outcome == OutcomeKind.Binary ? BinaryRisk(arm) : Average(person => Population.Mean(person, arm));

    /// <summary>The mean of the column <c>event</c>.</summary>
    public double BinaryRisk(int arm) => Average(person => population.Risk(person, arm));

    /// <summary>The mean count over the mean exposure.</summary>
    public double CountRate(int arm) => Average(person => population.CountRate(person, arm));

    /// <summary>The risk of the censored event by the horizon.</summary>
    public double Risk(int arm) =>
        Average(person => 1 - Math.Exp(-DrawnRows.Horizon * population.Hazard(person, arm)));

    public double RestrictedMean(int arm) => Average(person =>
    {
        double hazard = population.Hazard(person, arm);
        return (1 - Math.Exp(-DrawnRows.Horizon * hazard)) / hazard;
    });

    /// <summary>The root of the Cox equation for treatment alone, for <c>time</c> and <c>status</c>.</summary>
    public double LogHazardRatio()
    {
        double[] control = Survival(arm: 0);
        double[] treated = Survival(arm: 1);
        double Score(double logRatio, int step)
        {
            double uncensored = 1 - ((TimeAt(step) + TimeAt(step + 1)) / 2 / DrawnRows.LatestCensoring);
            double controlRisk = control[step] + control[step + 1];
            double treatedRisk = (treated[step] + treated[step + 1]) * Math.Exp(logRatio);
            double treatedEvents = treated[step] - treated[step + 1];
            double events = treatedEvents + control[step] - control[step + 1];
            return uncensored * (treatedEvents - (events * treatedRisk / (controlRisk + treatedRisk)));
        }

        return Brent.FindRoot(logRatio => Enumerable.Range(0, Steps).Sum(step => Score(logRatio, step)), -5, 5);
    }

    public double Average(Func<Person, double> value) =>
        population.People.Select((person, index) => _weights[index] * value(person)).Sum() / _weights.Sum();

    private static double TimeAt(int step) => step * DrawnRows.LastTime / Steps;

    private double[] Survival(int arm)
    {
        double[] curve = new double[Steps + 1];
        foreach ((int index, Person person) in population.People.Index())
        {
            double survivesStep = Math.Exp(-TimeAt(1) * population.Hazard(person, arm));
            double surviving = _weights[index];
            for (int step = 0; step <= Steps; step++)
            {
                curve[step] += surviving;
                surviving *= survivesStep;
            }
        }

        return curve;
    }
}
