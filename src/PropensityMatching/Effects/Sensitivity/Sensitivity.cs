using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// How far hidden confounding could move a difference in restricted means (Lin, Ni and Lu). It is immutable and safe to
/// share between threads.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Sensitivity
{
    private readonly Summary _summary;

    private Sensitivity(Summary summary, SensitivityTarget target, double confidenceLevel)
    {
        _summary = summary;
        Target = target;
        ConfidenceLevel = confidenceLevel;
    }

    /// <summary>The population whose effect is bounded.</summary>
    public SensitivityTarget Target { get; }

    /// <summary>The level of the one-sided confidence limits.</summary>
    public double ConfidenceLevel { get; }

    /// <summary>The observed difference, treated minus control. Its sign says which way the bounds go.</summary>
    public double Difference => _summary.Treated - _summary.Control;

    /// <summary>The smallest equal pair of associations that explains the effect away.</summary>
    public EValue EValue =>
        EValue.OfFactors(
            FactorThatErases(bound => bound.Bound),
            FactorThatErases(bound => bound.ConfidenceLimit),
            isOneSided: true);

    /// <summary>Starts from published figures, for a matched sample and 95% limits.</summary>
    /// <param name="treatedMean">The restricted mean of the treated.</param>
    /// <param name="treatedStandardError">Its standard error.</param>
    /// <param name="controlMean">The restricted mean of the controls.</param>
    /// <param name="controlStandardError">Its standard error.</param>
    /// <param name="covariance">The covariance of the two means; 0 if the arms are independent.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A figure is not positive, or the covariance is impossible.
    /// </exception>
    public static Sensitivity FromSummary(
        double treatedMean,
        double treatedStandardError,
        double controlMean,
        double controlStandardError,
        double covariance)
    {
        double largest = Require.Positive(treatedStandardError) * Require.Positive(controlStandardError);
        Require.That(
            Math.Abs(covariance) <= largest,
            covariance,
            $"within ±{Phrases.Number(largest)}, the product of the standard errors");
        return new(
            new Summary(
                Require.Positive(treatedMean),
                treatedStandardError,
                Require.Positive(controlMean),
                controlStandardError,
                covariance),
            SensitivityTarget.MatchedSample,
            0.95);
    }

    /// <summary>Bounds the effect in another population.</summary>
    public Sensitivity WithTarget(SensitivityTarget target) => new(_summary, Require.Defined(target), ConfidenceLevel);

    /// <summary>Sets the level of the one-sided limits.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The level is not above 0 and below 1.</exception>
    public Sensitivity WithConfidenceLevel(double level) => new(_summary, Target, Require.Probability(level));

    /// <summary>The bound under a confounder of a given strength.</summary>
    /// <param name="treatmentAssociation">The largest risk ratio between treatment and the confounder.</param>
    /// <param name="outcomeAssociation">The largest ratio of restricted means between levels of the confounder.</param>
    /// <exception cref="ArgumentOutOfRangeException">An association is below 1.</exception>
    public SensitivityBound Bound(double treatmentAssociation, double outcomeAssociation)
    {
        Require.That(treatmentAssociation is >= 1 and < 1e100, treatmentAssociation, "finite and at least 1");
        Require.That(outcomeAssociation is >= 1 and < 1e100, outcomeAssociation, "finite and at least 1");
        SensitivityBound bound = AtFactor(
            treatmentAssociation * outcomeAssociation / (treatmentAssociation + outcomeAssociation - 1));
        return bound with { TreatmentAssociation = treatmentAssociation, OutcomeAssociation = outcomeAssociation };
    }

    /// <summary>The bounds on a square grid of associations; the outcome's association varies fastest.</summary>
    /// <param name="largestAssociation">Where both associations end. They start at 1.</param>
    /// <param name="points">The number of points on each side, from 2 to 1,000.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is out of range.</exception>
    public IReadOnlyList<SensitivityBound> Grid(double largestAssociation, int points)
    {
        Require.That(largestAssociation is > 1 and < 1e100, largestAssociation, "finite and above 1");
        double[] sides =
        [
            .. Enumerable
                .Range(0, Require.Between(points, 2, 1000))
                .Select(point => 1 + ((largestAssociation - 1) * point / (points - 1))),
        ];
        return [.. sides.SelectMany(treatment => sides.Select(outcome => Bound(treatment, outcome)))];
    }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    internal static Sensitivity Of(Summary summary, SensitivityTarget target, double confidenceLevel) =>
        new(summary, target, confidenceLevel);

    private SensitivityBound AtFactor(double factor)
    {
        // Each arm's mean is open to doubt only for the share of the target that is in the other arm.
        double sign = Difference >= 0 ? 1 : -1;
        double shift = Math.Pow(factor, sign);
        double onTreated = 1 + (ShareOfTarget(SensitivityTarget.Controls) * ((1 / shift) - 1));
        double onControl = 1 + (ShareOfTarget(SensitivityTarget.Treated) * (shift - 1));
        double bound = (onTreated * _summary.Treated) - (onControl * _summary.Control);
        double variance = Math.Pow(onTreated * _summary.TreatedError, 2)
            + Math.Pow(onControl * _summary.ControlError, 2)
            - (2 * onTreated * onControl * _summary.Covariance);
        double error = Math.Sqrt(Math.Max(0, variance));
        double critical = Distributions.Quantile(ConfidenceLevel, _summary.DegreesOfFreedom);
        return new SensitivityBound
        {
            BoundingFactor = factor,
            Bound = bound,
            StandardError = error,
            ConfidenceLimit = bound - (sign * critical * error),
        };
    }

    // The largest share of the target that one arm can be.
    private double ShareOfTarget(SensitivityTarget arm) => Target switch
    {
        SensitivityTarget.MatchedSample => 0.5,
        SensitivityTarget.Everyone => 1,
        _ => Target == arm ? 1 : 0,
    };

    // Bisects on the logarithm of the bounding factor.
    private double FactorThatErases(Func<SensitivityBound, double> select)
    {
        bool Survives(double factor) => select(AtFactor(factor)) * Difference > 0;
        if (!Survives(1))
        {
            return double.IsNaN(select(AtFactor(1))) ? double.NaN : 1;
        }

        double low = 0;
        double high = 30;
        for (int halving = 0; halving < 60; halving++)
        {
            double middle = (low + high) / 2;
            if (Survives(Math.Exp(middle)))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Math.Exp(high);
    }

    /// <summary>The two restricted means, with their errors.</summary>
    internal sealed record Summary(
        double Treated,
        double TreatedError,
        double Control,
        double ControlError,
        double Covariance,
        double DegreesOfFreedom = double.PositiveInfinity);
}
