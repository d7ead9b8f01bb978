namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.Linearization"/>.</summary>
internal sealed class LinearizedVariance() : VarianceMethod(nameof(Linearization))
{
    internal override Suitability? Judge(Combination combination)
    {
        if (combination is not { Adjustment: { IsSmooth: true, AnswersForSteps: true }, Effect.HasInfluence: true })
        {
            return null;
        }

        // With no weights to estimate and no design, the robust variance is all there is to it.
        return combination.Effect.IsSmooth
            ? Suitability.Preferred(
                Preference.Formula, when: combination.Adjustment.EstimatesWeights || !combination.IsCohort)
            : Suitability.Preferred(Preference.Approximation);
    }

    internal override Uncertainty Estimate(VarianceJob job) => Sandwich.Linearized(job.Measure);

    private protected override IEnumerable<string?> Describe() => ["Taylor linearization"];
}
