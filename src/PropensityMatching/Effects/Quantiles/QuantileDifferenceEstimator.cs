namespace PropensityMatching;

/// <summary>See <see cref="Study.QuantileDifference"/>.</summary>
public sealed partial class QuantileDifferenceEstimator
    : Estimator<QuantileDifferenceEstimator, QuantileDifferenceResult>
{
    internal static readonly EffectTraits Traits = new("QuantileDifference")
    {
        IsSmooth = false,
        Reference = adjustment => adjustment.EstimatesWeights ? Citations.Firpo : null,
        OtherAveragings = [Averaging.Unnormalized, Averaging.Augmented, Averaging.Calibrated],
    };

    private readonly double[] _probabilities;
    private double? _boxCoxPower;

    internal QuantileDifferenceEstimator(StudySettings study, string outcome, double[] probabilities)
        : base(study, Traits, [outcome]) => _probabilities = probabilities;

    /// <summary>
    /// Fits the normal working model of bias correction, augmentation or calibration to (yᵖ − 1) / p, or to log y for a
    /// power of 0. It suits a skewed outcome. The quantiles stay on the outcome's own scale.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The power is not from −5 to 5.</exception>
    /// <exception cref="InvalidOperationException">The adjustment has no working model.</exception>
    public QuantileDifferenceEstimator WithBoxCox(double power) =>
        Settings.Averaging is Averaging.Normalized or Averaging.Unnormalized
            ? throw new InvalidOperationException(
                "WithBoxCox needs a working model: bias-corrected matching, AugmentedWeighting or "
                    + "MultiplyRobustWeighting.")
            : With(copy => copy._boxCoxPower = Require.That(Math.Abs(power) <= 5, power, "from -5 to 5"));

    private protected override QuantileDifferenceEstimator WithoutOwnModel() =>
        _boxCoxPower is null ? this : With(copy => copy._boxCoxPower = null);

    private protected override string Describe() =>
        $"{base.Describe()} at {Phrases.List(_probabilities.Select(Phrases.Exact))}"
        + (_boxCoxPower is double power ? $", with Box-Cox power {Phrases.Exact(power)}" : "");

    private protected override Options<QuantileDifferenceEstimator> Declare(
        Options<QuantileDifferenceEstimator> options) =>
        options
            .Given(nameof(Outcome), Settings.Responses[0])
            .Given("Probabilities", _probabilities)
            .Number("BoxCox", _boxCoxPower, (old, power) => old.WithBoxCox(power));

    private protected override QuantileDifferenceResult Estimate(Analysis analysis)
    {
        var problem = new QuantileProblem(
            analysis.Cohort,
            Settings.Responses[0],
            analysis.ReadOutcome(),
            _probabilities,
            _boxCoxPower);
        analysis.Support?.OfTails(_probabilities);
        Inference inference = analysis.Run(new QuantileMeasure(analysis.Fit, problem, Settings.Averaging));
        return new QuantileDifferenceResult(inference, _probabilities, _boxCoxPower);
    }
}
