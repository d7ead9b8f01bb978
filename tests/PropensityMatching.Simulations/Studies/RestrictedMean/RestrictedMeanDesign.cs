using MathNet.Numerics;

namespace PropensityMatching.Simulations;

/// <summary>The generator of Lin, Ni and Lu, section 3.1, with the true effects that it implies.</summary>
internal sealed class RestrictedMeanDesign
{
    public const double Tau = 100;
    public const string ScoreCovariates = "x1 + x2 + x3 + x4 + x5 + x6 + x7";
    public const string OutcomeCovariates = "x1 + x4 + x6 + x7 + x8 + x9 + x10";
    private const double Intercept = -1.95;
    private const int Size = 2500;
    private const int PopulationSize = 1_000_000;

    private static readonly double[] Prevalences = [0.2, 0.4, 0.6, 0.8, 0.5];
    private static readonly double[] LogHazardRatios = [1, 0, 0, 1.2, 0, 1.4, 1.6, 1.6, 1.4, 1.2];
    private static readonly double[] LogOddsRatios = Array.ConvertAll([1.2, 1.1, 1.4, 1.2, 1.6, 1.3, 1.8], Math.Log);

    private readonly double _effect;
    private readonly (double Shape, double Scale) _treatedBaseline;

    public RestrictedMeanDesign(bool proportional, double effect)
    {
        _effect = effect;
        _treatedBaseline = proportional ? (1, Math.Exp(-6)) : (1.5, 1.23e-4);
        var draws = new Draws("restricted mean population", 0);
        double gains = 0;
        double treatedGains = 0;
        double scores = 0;
        for (int row = 0; row < PopulationSize; row++)
        {
            Subject subject = DrawSubject(draws);
            double gain = Math.Min(subject.TreatedTime, Tau) - Math.Min(subject.ControlTime, Tau);
            gains += gain;
            treatedGains += subject.Score * gain;
            scores += subject.Score;
        }

        Ate = gains / PopulationSize;
        Att = treatedGains / scores;
    }

    public double Ate { get; }

    public double Att { get; }

    public StudyData Draw(Draws draws, double censoringRate) => Rows.ToData(
        [.. Rows.Numbered("x", LogHazardRatios.Length), Scenario.Treatment, "time", "status"],
        Enumerable.Range(0, Size).Select(double[] (_) =>
        {
            Subject subject = DrawSubject(draws);
            double time = subject.Time;
            double censoring = draws.Exponential() / censoringRate;
            return [.. subject.Covariates, subject.Treated, Math.Min(time, censoring), time < censoring ? 1 : 0];
        }));

    private Subject DrawSubject(Draws draws)
    {
        double[] covariates = new double[LogHazardRatios.Length];
        for (int pair = 0; pair < Prevalences.Length; pair++)
        {
            covariates[2 * pair] = draws.Bernoulli(Prevalences[pair]);
            covariates[(2 * pair) + 1] = draws.Normal();
        }

        double score = SpecialFunctions.Logistic(Intercept + Rows.Dot(LogOddsRatios, covariates));
        double logHazard = Rows.Dot(LogHazardRatios, covariates);
        double baselineHazard = draws.Exponential() / Math.Exp(logHazard);
        return new Subject(
            covariates,
            score,
            draws.Bernoulli(score),
            ControlTime: baselineHazard / Math.Exp(-6),
            Math.Pow(baselineHazard / (_treatedBaseline.Scale * Math.Exp(_effect)), 1 / _treatedBaseline.Shape));
    }

    private readonly record struct Subject(
        double[] Covariates, double Score, double Treated, double ControlTime, double TreatedTime)
    {
        public double Time => Treated == 1 ? TreatedTime : ControlTime;
    }
}
