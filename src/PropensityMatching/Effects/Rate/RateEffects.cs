namespace PropensityMatching;

/// <summary>What the rates of events in follow-up and of counts share.</summary>
internal static class RateEffects
{
    public static readonly Contrast Gap = Contrast.OfArms(ContrastScale.Identity);

    public static double RequireUnit(double exposure, string parameter) =>
        Require.That(exposure > 0 && double.IsFinite(exposure), exposure, "finite and above 0", parameter);

    /// <summary>The words that follow a rate's name; none for a rate per unit of exposure.</summary>
    public static string Per(double exposure) => exposure switch
    {
        1 => "",
        < 1e15 when double.IsInteger(exposure) => $" per {Phrases.Count((long)exposure)}",
        _ => $" per {Phrases.Exact(exposure)}",
    };

    /// <summary>The difference, the ratio, the treated arm's rate and the control arm's.</summary>
    public static ValueList<Effect> Of(Inference inference, double per)
    {
        double[] rates = inference.Job.Measure.Values;
        if (rates.Min() < -1e-9 * rates.Max())
        {
            inference.Analysis.Warnings.Add(
                WarningCode.ImpossibleValue,
                "An arm's rate is below 0, so the bias correction extrapolates. Check the overlap, or use weighting.");
        }

        return ValueList.Of<Effect>(
        [
            inference.Comparison($"Rate difference{Per(per)}", Gap),
            inference.RatioOf("Rate ratio", Cohort.Treated, Cohort.Control),
            inference.Level($"Treated rate{Per(per)}", Cohort.Treated, LimitScale.Log),
            inference.Level($"Control rate{Per(per)}", Cohort.Control, LimitScale.Log),
        ]);
    }
}
