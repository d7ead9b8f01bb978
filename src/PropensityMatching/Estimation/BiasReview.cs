namespace PropensityMatching;

/// <summary>Warns of a bias that the adjustment leaves and the interval does not allow for.</summary>
internal sealed class BiasReview(Analysis analysis, VarianceJob job)
{
    // A bias of half a standard error lowers the coverage of a 95% interval to 92%.
    private const double LargestBias = 0.5;

    // Smooth weights miss their target by chance too, which their standard error already counts.
    private const double LargestBiasOfWeights = 0.75;

    // The estimate of the bias must also stand this many of its own standard errors from zero.
    private const double LeastEvidence = 2;
    private const double ChanceBeyondEvidence = 0.02275;

    private readonly Lazy<ResidualConfounding?> _confounding = new(
        () => ResidualConfounding.Of(job.Measure, analysis.Adjusted.Imbalances, job.IsBiasCorrected));

    private bool _hasWarned;

    private StudySettings Study => analysis.Settings.Study;

    // Every pair of arms is reviewed, and they share the chance of a false alarm.
    private double EvidenceAsked => job.Cohort.PairCount is int pairs and > 1
        ? Distributions.Quantile(1 - (ChanceBeyondEvidence / pairs), double.PositiveInfinity)
        : LeastEvidence;

    public void OfMatchingVariables()
    {
        int donorArm = Study.Imputes(Cohort.Control) ? Cohort.Control : Cohort.Treated;
        int variables = Study.Adjustment.MatchingVariables(job.Cohort, job.Fit.Scores, donorArm).Length;
        if (!job.IsBiasCorrected && variables > 2)
        {
            Warn(
                "Matches on more than two variables stay far enough apart to leave a bias, which the interval does not "
                    + "allow for. Call WithBiasCorrection on the adjustment.");
        }
    }

    /// <summary>Checks a comparison of the arms. One warning serves all those of a result.</summary>
    public void OfComparison(Effect effect, Contrast contrast)
    {
        if (_hasWarned
            || analysis is not { ChecksResidualBias: true, Settings.Combination.Effect.HasInfluence: true }
            || !Study.Traits.Adjusts)
        {
            return;
        }

        if (_confounding.Value?.BiasOf(contrast) is BiasEstimate left && Matters(left, effect))
        {
            Imbalance[] imbalances = analysis.Adjusted.Imbalances;
            string finding = imbalances.Length > 0
                ? $"The arms still differ in {Phrases.Names(imbalances.Select(imbalance => imbalance.Name))}"
                : "Scores still differ between the rows compared";
            Warn($"{finding}, {Describe(left, effect)} {SampleReview.AdviceOn(imbalances, job.Fit)}");
        }

        if (Study.Traits.InheritsWeights || job.Fit.Weigher.Matches is { SharesByWeight: true })
        {
            OfInheritedWeights(effect, contrast);
        }
    }

    private void OfInheritedWeights(Effect effect, Contrast contrast)
    {
        BiasEstimate lost = InheritedWeights.BiasOf(job.Measure, contrast);
        if (Matters(lost, effect))
        {
            Warn(Study.Traits.InheritsWeights
                ? "The partners' own survey weights depend on their outcomes and are ignored, "
                    + $"{Describe(lost, effect)} Leave out WithInheritedWeights."
                : "Sampling seems to depend on the outcome or on its causes: the donors' own survey weights predict "
                    + $"it, and they receive those of other rows, {Describe(lost, effect)} Use Adjustment.Weighting.");
        }
    }

    private bool Matters(BiasEstimate estimate, Effect effect)
    {
        double largest = (Study.Traits.IsSmooth ? LargestBiasOfWeights : LargestBias) * effect.StandardError;
        return Math.Abs(estimate.Bias) > Math.Max(largest, EvidenceAsked * estimate.Error);
    }

    private static string Describe(BiasEstimate estimate, Effect effect) =>
        $"which shifts '{effect.Name}' by about {Phrases.Number(estimate.Bias)}, or "
        + $"{Phrases.Fixed(Math.Abs(estimate.Bias) / effect.StandardError, 1)} standard errors. The interval does not "
        + "allow for it.";

    private void Warn(string message)
    {
        _hasWarned = true;
        analysis.Warnings.Add(WarningCode.ResidualBias, message);
    }
}
