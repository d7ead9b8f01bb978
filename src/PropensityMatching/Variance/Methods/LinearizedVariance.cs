namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.Linearization"/>.</summary>
internal sealed class LinearizedVariance() : VarianceMethod(nameof(Linearization))
{
    internal override bool RunsOverOwnUnits => true;

    internal override Suitability? Judge(Combination combination)
    {
        if (!combination.CanBeLinearized)
        {
            return null;
        }

        // Where the units are known, an adjustment gets the approximate jackknife, and a crude cohort the robust form.
        bool isLeftToOthers = combination.Adjustment.Adjusts ? combination.KnowsUnits : combination.IsCohort;
        return combination.PrefersInfluence
            ? Suitability.Preferred(Preference.Formula, when: !isLeftToOthers)
            : Suitability.Preferred(Preference.Approximation);
    }

    internal override string ReferenceFor(Combination combination) => Citations.Binder;

    internal override Uncertainty Estimate(VarianceJob job) =>
        job.OwnUnits?.Linearize(job, Allowance.Models) ?? Sandwich.Linearized(job.Measure);

    private protected override IEnumerable<string?> Describe() => ["Taylor linearization"];
}
