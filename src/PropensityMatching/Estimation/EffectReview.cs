namespace PropensityMatching;

/// <summary>The warnings about an estimated effect: a bias that its interval ignores, or a variance in doubt.</summary>
internal sealed class EffectReview(Analysis analysis, VarianceJob job)
{
    /// <summary>A share of a value that is too small to be anything but rounding.</summary>
    public const double RoundingError = 1e-13;

    private const int FewestReplicates = 50;
    private const double FewestReplicatesInTail = 2;

    // A bias of half a standard error lowers the coverage of a 95% interval to 92%.
    private const double LargestBias = 0.5;

    private StudySettings Study => analysis.Settings.Study;

    private bool IsCorrected => analysis.Settings.Averaging == Averaging.BiasCorrected;

    // Free matching with replacement finds close scores, and is spared the cost of the check.
    private bool ComparesDistantScores =>
        Study.Traits.UsesPropensityAlone
        && !Study.Traits.IsSmooth
        && analysis.Settings.Combination.Effect.HasInfluence
        && (!Study.Traits.ReusesDonors || (!IsCorrected && Study.ExactColumns.Length > 0));

    private int MatchingVariables =>
        Study.Adjustment
            .MatchingVariables(job.Cohort, job.Fit.Scores, Study.Imputes(Cohort.Control) ? Cohort.Control : Cohort.Treated)
            .Length;

    public void OfMethods()
    {
        if (!IsCorrected && MatchingVariables > 2)
        {
            analysis.Warnings.Add(
                WarningCode.ResidualBias,
                "Matches on more than two variables stay far enough apart to leave a bias, which the interval does not "
                    + "allow for. Call WithBiasCorrection on the adjustment.");
        }

        if (analysis.Settings.Caveat is string caveat)
        {
            job.Warn(caveat);
        }

        
    }

    /// <summary>Warns of an arm's value that a regression has taken out of its possible range.</summary>
    public void OfRange(double highest)
    {
        if (Array.Exists(job.Measure.Values, value => value < -1e-9 * highest || value > (1 + 1e-9) * highest))
        {
            analysis.Warnings.Add(
                WarningCode.ImpossibleValue,
                $"An arm's mean lies outside 0 to {Phrases.Exact(highest)}, so a regression or the weights "
                    + "extrapolate. Check the overlap.");
        }
    }

    public void OfReplicates(double tail)
    {
        double needed = analysis.Variance.UsesPercentiles ? FewestReplicatesInTail / tail : FewestReplicates;
        int count = job.ReplicateCount;
        if (count > 0 && count < Math.Round(needed) && analysis.Variance.DrawsReplicates)
        {
            job.Warn($"{count} replicates are too few for a stable interval. Use several hundred or more.");
        }
    }

    public void OfComparison(Effect effect, Contrast contrast)
    {
        double error = effect.StandardError;
        if (error <= RoundingError * job.Measure.Values.Max(Math.Abs))
        {
            job.Warn($"The standard error of '{effect.Name}' is zero, so its interval means nothing.");
        }
        else if (error > 0 && contrast.Scale == ContrastScale.Identity && ComparesDistantScores)
        {
            double baseline = contrast.Baseline is int value ? ResidualConfounding.Of(job.Measure, value) : 0;
            OfBias(effect, ResidualConfounding.Of(job.Measure, contrast.Value) - baseline);
        }
    }

    private void OfBias(Effect effect, double bias)
    {
        double inErrors = Math.Abs(bias) / effect.StandardError;
        if (inErrors > LargestBias)
        {
            string remedy = Study.Traits.Comparison == ArmComparison.Strata ? "more strata" : "a caliper";
            analysis.Warnings.Add(
                WarningCode.ResidualBias,
                $"Scores still differ between the rows compared, which shifts '{effect.Name}' by about "
                    + $"{Phrases.Number(bias)}, or {Phrases.Fixed(inErrors, 1)} standard errors. The interval does not "
                    + $"allow for it. Use {remedy}, or weighting.");
        }
    }
}
