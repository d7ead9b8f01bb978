using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// How much hidden bias would overturn one effect. It is immutable and safe to share between threads. The tipping
/// points are found when first read, and each costs about as much as five to ten calls of <see cref="At(double)"/>.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public sealed class HiddenBiasAnalysis
{
    // The search for a tipping point is on log Γ, and gives up beyond a Γ of about 3,000.
    private const double FirstStep = 0.5;
    private const double Reach = 8;
    private const double Tolerance = 1e-6;

    private const double LargestGamma = 1e6;

    private readonly BiasModel _model;
    private readonly CancellationToken _cancellation;
    private readonly Lazy<double> _ofInterval;
    private readonly Lazy<double> _ofEstimate;

    internal HiddenBiasAnalysis(BiasModel model, CancellationToken cancellation = default)
    {
        _model = model;
        _cancellation = cancellation;
        _ofInterval = new(() => model.IsOpenTowardsNoEffect ? 1 : TippingPoint(model.MarginOfInterval));
        _ofEstimate = new(() => TippingPoint(model.MarginOfEstimate));
    }

    /// <summary>The model of bias, and what its Γ means. The Γ of one model is not that of another.</summary>
    public string Model => _model.Description;

    /// <summary>The effect that is bounded, as it was estimated without hidden bias.</summary>
    public Effect Effect => _model.Effect;

    /// <summary>The level of the confidence limits, which is the result's.</summary>
    public double ConfidenceLevel => _model.Methods.ConfidenceLevel;

    /// <summary>
    /// The Γ at which the confidence limits reach no effect: 1 if they do without bias, +∞ if no Γ up to about 3,000
    /// takes them there, and NaN if there are none.
    /// </summary>
    public double IntervalTippingPoint => _ofInterval.Value;

    /// <summary>The Γ at which the estimate itself could be no effect.</summary>
    public double EstimateTippingPoint => _ofEstimate.Value;

    /// <summary>The papers to cite.</summary>
    public IReadOnlyList<string> References => ValueList.Of(_model.References);

    /// <summary>The bounds under a bias of at most Γ.</summary>
    /// <param name="gamma">The most by which the bias multiplies or divides the odds of treatment; 1 for none.</param>
    /// <exception cref="ArgumentOutOfRangeException">It is below 1 or above a million.</exception>
    public HiddenBiasBounds At(double gamma) =>
        _model.At(Require.That(gamma is >= 1 and <= LargestGamma, gamma, "from 1 to a million"), _cancellation);

    /// <summary>
    /// For each covariate of the study's first formula, the Γ that leaving it out would amount to, the strongest
    /// first. It fits a logistic model of the treatment without each in turn.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The study names no covariate, or has too many for a logistic model.
    /// </exception>
    public IReadOnlyList<CovariateStrength> Yardstick() =>
        ValueList.Of(_model.Yardstick(_cancellation).OrderByDescending(covariate => covariate.TypicalGamma));

    /// <summary>The same analysis, whose bounds, tipping points and yardstick stop when a token is cancelled.</summary>
    public HiddenBiasAnalysis WithCancellation(CancellationToken cancellationToken) => new(_model, cancellationToken);

    /// <summary>The effect, the model and the tipping points.</summary>
    public override string ToString()
    {
        static string Words(double gamma) => gamma switch
        {
            double.NaN => "has no confidence limits",
            1 => "includes no effect without hidden bias",
            double.PositiveInfinity => "excludes no effect at every Γ tried",
            _ => $"reaches no effect at Γ = {Phrases.Fixed(gamma, 2)}",
        };

        return $"Hidden bias in {Wording.Quote(Effect.Name)}, {Effect}\n" + SettingsText.Align(
        [
            new("Model", Model),
            new("Interval", Words(IntervalTippingPoint)),
            new("Estimate", Words(EstimateTippingPoint)),
        ]);
    }

    private double TippingPoint(Func<double, CancellationToken, double> marginAt)
    {
        double Margin(double logGamma) => marginAt(Math.Exp(logGamma), _cancellation);
        double withoutBias = Margin(0);
        return double.IsNaN(withoutBias) ? double.NaN
            : withoutBias > 0 ? Math.Exp(Crossing.After(Margin, new(0, withoutBias), FirstStep, Reach, Tolerance))
            : 1;
    }
}
