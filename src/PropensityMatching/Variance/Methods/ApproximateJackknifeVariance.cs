namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.ApproximateJackknife"/>.</summary>
internal sealed class ApproximateJackknifeVariance() : VarianceMethod(nameof(ApproximateJackknife))
{
    internal override bool RunsOverOwnUnits => true;

    internal override Suitability? Judge(Combination combination) =>
        combination is { CanBeLinearized: true, KnowsUnits: true }
            ? Suitability.Preferred(
                Preference.Formula, when: combination is { PrefersInfluence: true, Adjustment.Adjusts: true })
            : null;

    // The sandwich that allows for the estimated score, where there is one, and else the allowance for leverage.
    internal override string ReferenceFor(Combination combination) =>
        combination.Adjustment.Propensity == ModelNeed.None ? Citations.MacKinnonWhite : Citations.LuncefordDavidian;

    internal override Uncertainty Estimate(VarianceJob job)
    {
        if (job.OwnUnits is IOwnUnits own)
        {
            return own.Linearize(job, Allowance.ModelsAndLeverage);
        }

        EffectMeasure measure = job.Measure;
        var smallSample = new SmallSample(measure.Sample);
        double[] inflations = smallSample.Inflations();
        var deviations = new ErrorTerms(measure, value =>
        {
            double[] terms = measure.Differentiate(value, smallSample.Units).TermsThrough(measure.Fit.Steps);
            Vectors.Multiply(terms, inflations, terms);
            return smallSample.Deviations(terms);
        });
        return contrast => smallSample.SpreadOf(() => deviations.Of(contrast));
    }

    private protected override IEnumerable<string?> Describe() => ["approximate jackknife"];
}
