namespace PropensityMatching;

/// <summary>What the survival estimators share before they see data, and in making their effects.</summary>
internal static class SurvivalRules
{
    public const string RegressionBesideCensoring =
        "WithCovariates does not go with FollowUp.WithCensoring. Use AugmentedWeighting, which takes both.";

    /// <summary>Refuses a follow-up that the study's outcome models do not serve, or read the other way.</summary>
    /// <exception cref="InvalidOperationException">The two do not go together.</exception>
    public static FollowUp SuitedTo(this FollowUp followUp, EstimatorSettings settings)
    {
        if (followUp.Censoring is not null && !SurvivalMethod.Of(settings).TakesCensoringWeights)
        {
            throw new InvalidOperationException(
                $"The adjustment {settings.Study.Traits.Name} does not serve FollowUp.WithCensoring. Use weighting, "
                    + "matching or stratification.");
        }

        foreach (FollowUp modelled in settings.Study.UsedPrognostic.Select(model => model.FollowUp).OfType<FollowUp>())
        {
            if (followUp.Contradicts(modelled))
            {
                throw new InvalidOperationException(
                    $"The prognostic model's event is {modelled.Status} = {string.Join(" or ", modelled.EventValues)}, "
                        + "which the effect does not take as one. Pass the same FollowUp to PrognosticModel.Cox.");
            }
        }

        return followUp;
    }

    /// <summary>An effect that has no interval, and perhaps no finite value.</summary>
    public static Effect WithoutInterval(string name, string key, double estimate) => new()
    {
        Name = name,
        Key = key,
        Estimate = estimate,
        StandardError = double.NaN,
        Lower = double.NaN,
        Upper = double.NaN,
        PValue = double.NaN,
        DegreesOfFreedom = double.PositiveInfinity,
    };

    /// <summary>
    /// One value over another. If either is not above zero it has no logarithm, and only counts give it a limit.
    /// </summary>
    public static Effect RatioOf(this Inference inference, string name, int treated, int control)
    {
        double numerator = inference.Job.Measure.Values[treated];
        double denominator = inference.Job.Measure.Values[control];
        double smaller = Math.Min(numerator, denominator);
        return inference.Ratio(name, new Contrast(treated, control, ContrastScale.Log))
            ?? WithoutInterval(name, EffectKeys.Ratio, smaller < 0 ? double.NaN : numerator / denominator) with
            {
                IsRatio = true,
            };
    }
}
