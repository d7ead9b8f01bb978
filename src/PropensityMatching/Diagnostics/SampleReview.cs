using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>The warnings about an adjusted sample: balance, overlap and the spread of the weights.</summary>
internal static class SampleReview
{
    private const double LargestDifference = 0.1;
    private const double LargestShareOutside = 0.05;
    private const double HeavyMultiple = 5;
    private const double LargestHeavyShare = 0.25;
    private const int MostRowsBlamed = 5;

    /// <summary>Adds the warnings, and returns the terms whose imbalance is beyond chance, however small.</summary>
    public static Imbalance[] Run(FittedSample fit, BalanceCalculator balance, List<StudyWarning> warnings)
    {
        SampleWeights sample = fit.Sample;
        Imbalance[] imbalances = fit.Settings.Traits.Adjusts ? ReviewBalance(fit, balance, warnings) : [];

        for (int arm = 0; arm < 2; arm++)
        {
            if (sample.Settings.Imputes(arm) && fit.Scores.Propensity.Length > 0)
            {
                ReviewOverlap(fit, arm, warnings);
            }

            ReviewWeights(fit, arm, balance.After[arm], warnings);
        }

        return imbalances;
    }

    /// <summary>
    /// Matches or strata that leave the model's own columns imbalanced are too coarse. Any other imbalance is the
    /// fault of the model.
    /// </summary>
    public static string AdviceOn(Imbalance[] imbalances, FittedSample fit)
    {
        bool blamesModel = fit.Settings.Traits.IsSmooth
            ? imbalances.Length > 0
            : Array.Exists(imbalances, imbalance => imbalance.IsAdded);
        return blamesModel ? Remedies.ForImbalance(fit) : Remedies.ForOverlap(fit.Settings);
    }

    private static void ReviewWeights(FittedSample fit, int arm, ArmMoments weights, List<StudyWarning> warnings)
    {
        (int count, double share) = weights.Above(HeavyMultiple * weights.Total / weights.Count);
        if (share > LargestHeavyShare)
        {
            warnings.Add(
                WarningCode.ConcentratedWeights,
                $"{Phrases.Percent(Math.Round(share, 2))} of the {fit.Cohort.Describe(arm)} arm's weight rests on "
                    + $"{Phrases.Count(count)} of its {Phrases.Count(weights.Count)} weighted rows (effective size "
                    + $"{Phrases.Fixed(weights.EffectiveSize, 0)}), so the interval may be unreliable. "
                    + Remedies.ForOverlap(fit.Settings));
        }
    }

    private static Imbalance[] ReviewBalance(FittedSample fit, BalanceCalculator balance, List<StudyWarning> warnings)
    {
        var search = new ImbalanceSearch(fit, balance.After);
        bool aimsAtBalance = fit.Settings.Traits.AimsAtBalance;
        double[] differences = aimsAtBalance ? balance.DifferencesAfter() : [];
        List<Imbalance> inColumns = aimsAtBalance ? search.InColumns(balance.Covariates, differences) : [];
        Imbalance[] imbalances = [.. inColumns, .. search.InAddedTerms()];
        Imbalance[] large = Array.FindAll(imbalances, imbalance => Math.Abs(imbalance.Difference) > LargestDifference);
        if (aimsAtBalance && large.Length > 0)
        {
            IEnumerable<string> terms = large
                .OrderByDescending(imbalance => Math.Abs(imbalance.Difference))
                .Select(imbalance => $"'{imbalance.Name}' ({Phrases.Fixed(imbalance.Difference, 2)})");
            warnings.Add(
                WarningCode.PoorBalance,
                "The standardized difference after adjustment is above 0.1, and more than chance explains, for "
                    + $"{Phrases.List(terms)}. {AdviceOn(large, fit)}");
        }

        IEnumerable<int> doubtful = search.BeyondEvenWeights(differences)
            .Where(column => Math.Abs(differences[column]) > LargestDifference)
            .Where(column => !inColumns.Exists(found => found.Name == balance.Covariates[column].Name));
        if (doubtful.Select(column => BlameHeavyRows(fit, balance, column, differences[column]))
            .FirstOrDefault(blame => blame is not null) is string finding)
        {
            warnings.Add(WarningCode.ConcentratedWeights, $"{finding} {Remedies.ForOverlap(fit.Settings)}");
        }

        return imbalances;
    }

    /// <summary>Says so if a few heavy rows make most of a column's difference; otherwise null.</summary>
    private static string? BlameHeavyRows(FittedSample fit, BalanceCalculator balance, int column, double difference)
    {
        Cohort cohort = fit.Cohort;
        double[] shares = ArmMoments.SignedShares(fit.Sample.Weights, balance.After, cohort);
        double[] values = Standardization.Apply(balance.Covariates[column].ToDense(cohort.Count));
        double whole = Vectors.Dot(shares, values);
        double MultipleOfMean(int row) =>
            shares[row] == 0 ? 0 : Math.Abs(shares[row]) * balance.After[cohort.ArmOf(row)].Count;
        double PartOf(int row) => shares[row] * values[row] / whole;

        int[] heavy =
        [
            .. Enumerable.Range(0, cohort.Count)
                .Where(row => MultipleOfMean(row) > HeavyMultiple && PartOf(row) > 0)
                .OrderByDescending(PartOf)
                .Take(MostRowsBlamed),
        ];
        return heavy.Sum(PartOf) > 0.5
            ? $"The standardized difference of '{balance.Covariates[column].Name}' after adjustment is "
                + $"{Phrases.Fixed(difference, 2)}, mostly because of {Phrases.Count(heavy.Length, "row", "rows")} "
                + $"with up to {Phrases.Fixed(heavy.Max(MultipleOfMean), 0)} times the mean weight of an arm."
            : null;
    }

    private static void ReviewOverlap(FittedSample fit, int donorArm, List<StudyWarning> warnings)
    {
        SampleWeights sample = fit.Sample;
        Cohort cohort = sample.Cohort;
        double[] scores = fit.Scores.Propensity[0].For(donorArm).Means;
        double[][] arms = cohort.Arms;
        double[] others = cohort.HasOtherArms ? Array.ConvertAll(arms[donorArm], own => 1 - own) : arms[1 - donorArm];
        (double lowest, double highest) = Range(scores, arms[donorArm]);
        double share = ShareOutside(scores, sample.TargetWeights, others, lowest, highest);

        // Even under randomisation about 2 / n of one arm lies beyond the range of the other's n rows, and often
        // several times that. Each fitted coefficient pushes the arms' scores a little further apart.
        ScoreFit propensity = fit.Scores.Propensity[0];
        int coefficients =
            (propensity as LearnedPropensityFit)?.TermsFittedToOwnRows ?? propensity.Design?.Names.Length ?? 0;
        double byChance = (10 + (coefficients / 3.0)) / sample.Cohort.ArmCounts[donorArm];
        if (share > LargestShareOutside + byChance)
        {
            string recipients = cohort.HasOtherArms ? "other arms' target" : cohort.Describe(1 - donorArm);
            warnings.Add(
                WarningCode.PoorOverlap,
                $"{Phrases.Percent(Math.Round(share, 2))} of the {recipients} rows have propensity "
                    + $"scores outside the {cohort.Describe(donorArm)} range, {Phrases.Number(lowest)} to "
                    + $"{Phrases.Number(highest)}, so the estimate extrapolates. {Remedies.ForOverlap(fit.Settings)}");
        }
    }

    [MethodImpl(Hot)]
    private static (double Lowest, double Highest) Range(double[] scores, double[] members)
    {
        // Rows of the other arm count as zero, so the lowest score is found as the highest complement.
        Vector<double> highest = default;
        Vector<double> highestComplement = default;
        for (int i = 0; i < scores.Length; i += Width)
        {
            highest = Max(highest, Load(scores, i) * Load(members, i));
            highestComplement = Max(highestComplement, (Of(1) - Load(scores, i)) * Load(members, i));
        }

        double high = 0;
        double complement = 0;
        for (int lane = 0; lane < Width; lane++)
        {
            high = Math.Max(high, highest[lane]);
            complement = Math.Max(complement, highestComplement[lane]);
        }

        return (1 - complement, high);
    }

    [MethodImpl(Hot)]
    private static double ShareOutside(
        double[] scores,
        double[] weights,
        double[] members,
        double lowest,
        double highest)
    {
        const double Rounding = 1e-12;
        Vector<double> outside = default;
        Vector<double> total = default;
        for (int i = 0; i < scores.Length; i += Width)
        {
            Vector<double> score = Load(scores, i);
            Vector<double> weight = Load(weights, i) * Load(members, i);
            Vector<long> beyond =
                Vector.LessThan(score, Of(lowest - Rounding)) | Vector.GreaterThan(score, Of(highest + Rounding));
            outside += Vector.ConditionalSelect(beyond, weight, Vector<double>.Zero);
            total += weight;
        }

        return Vector.Sum(outside) / Vector.Sum(total);
    }
}
