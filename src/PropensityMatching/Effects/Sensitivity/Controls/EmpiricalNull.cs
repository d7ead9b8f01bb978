using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The bias that a study shows on negative controls: outcomes that treatment cannot affect (Schuemie et al. 2014). It
/// is immutable, safe to share between threads, and equal by value.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public sealed record EmpiricalNull
{
    private const int FewestControls = 5;
    private const int EnoughControls = 20;

    private readonly Deferred<SystematicError> _error;

    private EmpiricalNull(Effect[] controls, List<StudyWarning> warnings)
    {
        var error = new SystematicError([.. controls.Select(EstimateOf)], [.. controls.Select(ErrorOf)]);
        _error = new(() => error);
        Mean = error.Mean;
        StandardDeviation = error.StandardDeviation;
        Controls = ValueList.Of(controls);
        Warnings = ValueList.Of(warnings);
    }

    /// <summary>The mean bias, by maximum likelihood; that of the logarithm if the controls are ratios.</summary>
    public double Mean { get; }

    /// <summary>How much the bias differs between outcomes, on the same scale.</summary>
    public double StandardDeviation { get; }

    /// <summary>Whether the controls are ratios.</summary>
    public bool IsRatio => Controls[0].IsRatio;

    /// <summary>The controls that were used. Fitting them again gives the same null.</summary>
    public IReadOnlyList<Effect> Controls { get; }

    /// <summary>What a reader should know: that controls were left out, or are few.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    /// <summary>The paper to cite.</summary>
    public IReadOnlyList<string> References { get; } = ValueList.Of([Citations.Schuemie]);

    /// <summary>Fits the distribution of the bias.</summary>
    /// <param name="negativeControls">
    /// One effect for each control outcome, all of one kind, from the same analysis as the effect to be calibrated. One
    /// that lacks a finite estimate or a standard error, as when an arm has no events, is left out with a warning.
    /// </param>
    /// <exception cref="ArgumentException">An effect is null, or they are on different scales.</exception>
    /// <exception cref="EstimationException">Fewer than five controls can be used.</exception>
    public static EmpiricalNull Fit(IEnumerable<Effect> negativeControls) =>
        Fit([.. Require.NotNull(negativeControls)], names: null, lost: []);

    /// <summary>The effect less the mean bias, with a 95% interval and a p-value that allow for the bias.</summary>
    /// <inheritdoc cref="Calibrate(Effect, double)"/>
    public Effect Calibrate(Effect effect) => Calibrate(effect, 0.95);

    /// <summary>The effect less the mean bias, with an interval and a p-value that allow for the bias.</summary>
    /// <remarks>
    /// They also allow for the error in <see cref="Mean"/> and <see cref="StandardDeviation"/>. A one-sided effect
    /// stays one-sided.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// The effect is on another scale than the controls, or lacks a finite estimate or a standard error.
    /// </exception>
    public Effect Calibrate(Effect effect, double confidenceLevel)
    {
        Require.Probability(confidenceLevel);
        RequireOneScale([.. Controls, Require.NotNull(effect)], nameof(effect));
        if (!IsUsable(effect))
        {
            throw new ArgumentException(
                $"{Wording.Quote(effect.Name)} lacks a finite estimate or a standard error to calibrate.",
                nameof(effect));
        }

        bool isLess = double.IsNegativeInfinity(effect.Lower) || (effect is { IsRatio: true, Lower: 0, Upper: > 0 });
        bool isGreater = double.IsPositiveInfinity(effect.Upper);
        double tail = (1 - confidenceLevel) / (isLess != isGreater ? 1 : 2);
        double estimate = EstimateOf(effect) - Mean;

        // An error with few degrees of freedom counts as the normal one that gives the same 95% interval.
        double freedom = effect.DegreesOfFreedom > 0 ? effect.DegreesOfFreedom : double.PositiveInfinity;
        double error = ErrorOf(effect) * Distributions.Quantile(0.975, freedom)
            / Distributions.Quantile(0.975, double.PositiveInfinity);
        SystematicError bias = _error.Value;
        double reach = bias.Reach(tail, error);
        Effect calibrated = effect with
        {
            Name = $"{effect.Name}, calibrated",
            Estimate = estimate,
            StandardError = bias.SpreadWith(error),
            DegreesOfFreedom = double.PositiveInfinity,
            Lower = isLess && !isGreater ? double.NegativeInfinity : estimate - reach,
            Upper = isGreater && !isLess ? double.PositiveInfinity : estimate + reach,
            PValue = isLess == isGreater
                ? Math.Min(1, 2 * bias.UpperTail(Math.Abs(estimate), error))
                : bias.UpperTail(isLess ? -estimate : estimate, error),
        };
        return effect.IsRatio ? calibrated.Exponentiate(calibrated.Name) : calibrated;
    }

    /// <summary>The mean and the spread of the bias, and any warnings.</summary>
    public override string ToString()
    {
        string scale = IsRatio ? $" on the log scale, or a ratio of {Phrases.Number(Math.Exp(Mean))} on average" : "";
        string fit = $"Bias in {Phrases.Count(Controls.Count)} negative controls: mean {Phrases.Number(Mean)} and "
            + $"standard deviation {Phrases.Number(StandardDeviation)}{scale}";
        return string.Join("\n\n", Warnings.Select(warning => $"Warning {warning}").Prepend(fit));
    }

    /// <param name="effects">The controls' effects.</param>
    /// <param name="names">What a warning calls each; null for its place in the list.</param>
    /// <param name="lost">The controls that have no effect at all.</param>
    internal static EmpiricalNull Fit(Effect[] effects, string[]? names, string[] lost)
    {
        if (Array.Exists(effects, effect => effect is null))
        {
            throw new ArgumentException("A negative control is null. Leave out those that have no such effect.");
        }

        RequireOneScale(effects, "negativeControls");
        Effect[] usable = Array.FindAll(effects, IsUsable);
        string[] leftOut =
        [
            .. lost.Select(Wording.Quote),
            .. Enumerable.Range(0, effects.Length)
                .Where(index => !IsUsable(effects[index]))
                .Select(index => names is null ? $"number {Phrases.Count(index + 1)}" : Wording.Quote(names[index])),
        ];
        string omission = $"Left out {Phrases.Count(leftOut.Length, "control", "controls")} without a finite estimate "
            + $"and a standard error, as when an arm has no events: {Phrases.List(leftOut)}.";
        if (usable.Length < FewestControls)
        {
            throw new EstimationException(
                $"An empirical null needs at least {FewestControls} negative controls, and has {usable.Length}. "
                + $"{(leftOut.Length > 0 ? omission : "")} Use {EnoughControls} or more.".TrimStart());
        }

        List<StudyWarning> warnings = [];
        if (leftOut.Length > 0)
        {
            warnings.Add(WarningCode.OutcomeNotFitted, omission);
        }

        if (usable.Length < EnoughControls)
        {
            warnings.Add(
                WarningCode.FewNegativeControls,
                $"With {usable.Length} negative controls the bias is poorly known, so calibrated intervals are long "
                    + $"and lean on its being normal. Use {EnoughControls} or more.");
        }

        return new EmpiricalNull(usable, warnings);
    }

    private static double EstimateOf(Effect effect) => effect.IsRatio ? Math.Log(effect.Estimate) : effect.Estimate;

    private static double ErrorOf(Effect effect) => effect.StandardError / (effect.IsRatio ? effect.Estimate : 1);

    private static bool IsUsable(Effect effect) =>
        Math.Abs(EstimateOf(effect)) < 1e100 && ErrorOf(effect) is > 1e-100 and < 1e100;

    private static void RequireOneScale(Effect[] effects, string parameter)
    {
        if (Array.Find(effects, effect => effect.IsRatio != effects[0].IsRatio) is Effect other)
        {
            throw new ArgumentException(
                $"{Wording.Quote(effects[0].Name)} and {Wording.Quote(other.Name)} are on different scales, which "
                    + "cannot share a bias. Take the same effect of every outcome.",
                parameter);
        }
    }
}
