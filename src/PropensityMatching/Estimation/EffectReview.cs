namespace PropensityMatching;

/// <summary>The warnings about an estimated effect: a bias that its interval ignores, or a variance in doubt.</summary>
internal sealed class EffectReview(Analysis analysis, VarianceJob job)
{
    /// <summary>A share of a value that is too small to be anything but rounding.</summary>
    public const double RoundingError = 1e-13;

    // Fewer terms are over half of an arm only if it has so few rows that it is warned of for that.
    private const int FewestTermsThatOverfit = 6;
    private const int FewestReplicates = 50;
    private const double FewestReplicatesInTail = 2;

    private readonly BiasReview _bias = new(analysis, job);

    public void OfMethods()
    {
        OfModelSize();
        _bias.OfMatchingVariables();

        if (analysis.Settings.Caveat is string caveat)
        {
            job.Warn(caveat);
        }

        if (analysis.Variance.GivesIntervals && new LearnedScoreUse(analysis.Settings).Caveat is string takenAsKnown)
        {
            job.Warn(takenAsKnown);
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
        if (error <= RoundingError * job.Measure.Values.Max(Math.Abs) && effect.Basis.Counts is null)
        {
            job.Warn($"The standard error of '{effect.Name}' is zero, so its interval means nothing.");
        }
        else if (error > 0 && contrast.Scale == ContrastScale.Identity)
        {
            _bias.OfComparison(effect, contrast);
        }
    }

    // The score then all but separates the arms by chance, and no large-sample variance describes the estimate.
    private void OfModelSize()
    {
        int rows = job.Cohort.ArmCounts.Min();
        int terms = 0;
        foreach (ScoreFit fit in job.Fit.Scores.Propensity)
        {
            terms = Math.Max(terms, fit.HasEquations ? fit.Design?.Names.Length ?? 0 : 0);
        }

        if (2 * terms <= rows || terms < FewestTermsThatOverfit || !analysis.Variance.GivesIntervals)
        {
            return;
        }

        string smallest = job.Cohort.Describe(Array.IndexOf(job.Cohort.ArmCounts, rows));
        string finding =
            $"The propensity model has {Phrases.Count(terms)} terms for the {Phrases.Count(rows)} rows of the "
            + $"{(job.Cohort.HasOtherArms ? smallest : "smaller")} arm, so its fit is mostly noise and no standard "
            + "error can be trusted. Use at most half as many terms as those rows, or PropensityModel.Lasso.";
        if (analysis.Variance.Name == analysis.Settings.Combination.Default?.Name)
        {
            throw new EstimationException($"{finding} VarianceMethod.None gives the estimate alone.");
        }

        job.Warn(finding);
    }
}
