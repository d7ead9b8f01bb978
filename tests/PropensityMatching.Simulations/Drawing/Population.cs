using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace PropensityMatching.Simulations;

/// <summary>One person's chance of treatment, and the indexes of their potential outcomes.</summary>
internal readonly record struct Person(double Propensity, double Prognosis, double Effect);

/// <summary>
/// A large draw from a design. It fixes the scales and intercepts, and with them each person's expected outcomes.
/// </summary>
internal sealed class Population
{
    private const int RowsForScaling = 2000;

    /// <summary>The part of the prognosis that enters a log odds, a log hazard or a log rate.</summary>
    private const double LogScale = 0.7;

    private readonly DrawnDesign _design;
    private readonly Func<Indexes, double> _logit;
    private readonly Func<Indexes, double> _prognosis;
    private readonly Func<Indexes, double> _modifier;
    private readonly double _scoreIntercept;
    private readonly double _riskIntercept;

    public Population(DrawnDesign design, Draws draws)
    {
        _design = design;
        Mechanism = new Mechanism(design, draws);
        double[] covariates = new double[design.CovariateCount];
        Indexes[] rows =
        [
            .. Enumerable.Range(0, 6 * Math.Max(1000, design.RowCount))
                .Select(_ => Mechanism.DrawRow(draws, ClusterShift.Draw(draws), covariates)),
        ];
        Indexes[] some = rows[..RowsForScaling];

        Func<Indexes, double> Standardized(Func<Indexes, double> index)
        {
            (double mean, double deviation) = some.Select(index).MeanStandardDeviation();
            return row => (index(row) - mean) / deviation;
        }

        double curvedShare = draws.LogUniform(0.15, 0.5);
        Func<Indexes, double> curve = Standardized(row => row.Curve);
        Func<Indexes, double> Curved(Func<Indexes, double> line) =>
            Standardized(row => (Math.Sqrt(1 - curvedShare) * line(row)) + (Math.Sqrt(curvedShare) * curve(row)));

        double InterceptFor(double share, Func<Indexes, double> index)
        {
            double[] logits = Array.ConvertAll(some, row => index(row));
            return Brent.FindRoot(shift => logits.Average(logit => Expit(shift + logit)) - share, -12, 6, 1e-3);
        }

        Func<Indexes, double> score = Standardized(row => row.Score);
        Func<Indexes, double> prognosis = Standardized(row => row.Prognosis);
        _logit = design.Form is Form.CurvedScore or Form.BothCurved ? Curved(score) : score;
        _prognosis = design.Form is Form.CurvedOutcome or Form.BothCurved ? Curved(prognosis) : prognosis;
        _modifier = row => (row.First + score(row)) / 4;
        _scoreIntercept = InterceptFor(design.TreatedShare, row => design.LogitSpread * _logit(row));
        _riskIntercept = InterceptFor(design.Risk, row => LogScale * design.PrognosisSpread * _prognosis(row));
        People = Array.ConvertAll(rows, PersonOf);
    }

    public Mechanism Mechanism { get; }

    /// <summary>Each is in a cluster of their own.</summary>
    public Person[] People { get; }

    public static double Expit(double logit) => SpecialFunctions.Logistic(logit);

    public static double Mean(Person person, int arm) => person.Prognosis + (arm * person.Effect);

    public Person PersonOf(Indexes row)
    {
        double clustering = _design.Sampling == SamplingKind.Rows ? 0 : 0.3;
        double effect = _design.Effect switch
        {
            EffectKind.None => 0,
            EffectKind.Constant => 0.5,
            _ => 0.5 + _modifier(row) + (clustering * row.Cluster.Effect),
        };
        return new Person(
            Expit(_scoreIntercept + (_design.LogitSpread * _logit(row))),
            (_design.PrognosisSpread * _prognosis(row)) + (clustering * row.Cluster.Prognosis),
            effect);
    }

    /// <summary>The chance that the 0/1 outcome is 1.</summary>
    public double Risk(Person person, int arm) => Expit(LogOdds(person, arm));

    /// <summary>The constant hazard of the censored event.</summary>
    public double Hazard(Person person, int arm) => Math.Exp(LogOdds(person, arm));

    /// <summary>The mean count in a unit of exposure. It is bounded, since covariates may be skewed.</summary>
    public double CountRate(Person person, int arm) => 4 * Risk(person, arm);

    private double LogOdds(Person person, int arm) =>
        _riskIntercept + (LogScale * person.Prognosis) + (arm * person.Effect);
}
