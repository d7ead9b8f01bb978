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

    public static void Run(FittedSample fit, BalanceCalculator balance, List<StudyWarning> warnings)
    {
        SampleWeights sample = fit.Sample;
        if (fit.Settings.Traits.AimsAtBalance)
        {
            ReviewBalance(balance, warnings);
        }

        for (int arm = 0; arm < 2; arm++)
        {
            if (sample.Settings.Imputes(arm) && fit.Scores.Propensity.Length > 0)
            {
                ReviewOverlap(sample, fit.Scores.Propensity[0].Means, arm, warnings);
            }

            ArmMoments weights = balance.After[arm];
            if (
                weights.Above(HeavyMultiple * weights.Total / weights.Count) is
                (int count, > LargestHeavyShare and double share))
            {
                warnings.Add(
                    WarningCode.ConcentratedWeights,
                    $"{Phrases.Percent(Math.Round(share, 2))} of the {Cohort.NameOf(arm)} arm's weight rests on "
                        + $"{Phrases.Count(count)} of its {Phrases.Count(weights.Count)} weighted rows (effective size "
                        + $"{Phrases.Fixed(weights.EffectiveSize, 0)}), so the interval may be unreliable. Use more "
                        + "matches, or an estimand with better overlap.");
            }
        }
    }

    private static void ReviewBalance(BalanceCalculator balance, List<StudyWarning> warnings)
    {
        string[] poor =
        [
            .. balance
                .DifferencesAfter()
                .Where(covariate => Math.Abs(covariate.Difference) > LargestDifference)
                .OrderByDescending(covariate => Math.Abs(covariate.Difference))
                .Select(covariate => $"'{covariate.Name}' ({Phrases.Fixed(covariate.Difference, 2)})"),
        ];
        if (poor.Length > 0)
        {
            warnings.Add(
                WarningCode.PoorBalance,
                $"The standardized difference after adjustment is above 0.1 for {Phrases.List(poor)}. Revise "
                    + "the score model or the adjustment.");
        }
    }

    private static void ReviewOverlap(SampleWeights sample, double[] scores, int donorArm, List<StudyWarning> warnings)
    {
        double[][] arms = sample.Cohort.Arms;
        (double lowest, double highest) = Range(scores, arms[donorArm]);
        double share = ShareOutside(scores, sample.TargetWeights, arms[1 - donorArm], lowest, highest);

        // Even under randomisation, about 2 / n of one arm lies beyond the range of the other's n rows.
        if (share > LargestShareOutside + (6.0 / sample.Cohort.ArmCounts[donorArm]))
        {
            warnings.Add(
                WarningCode.PoorOverlap,
                $"{Phrases.Percent(Math.Round(share, 2))} of the {Cohort.NameOf(1 - donorArm)} rows have propensity "
                    + $"scores outside the {Cohort.NameOf(donorArm)} range, {Phrases.Number(lowest)} to "
                    + $"{Phrases.Number(highest)}, so the estimate extrapolates. Use a caliper or trimming, or another "
                    + "estimand.");
        }
    }

    [MethodImpl(Hot)]
    private static (double Lowest, double Highest) Range(double[] scores, double[] members)
    {
        Vector<double> highest = default,
            highestComplement = default;
        for (int i = 0; i < scores.Length; i += Width)
        {
            highest = Max(highest, Load(scores, i) * Load(members, i));
            highestComplement = Max(highestComplement, (Of(1) - Load(scores, i)) * Load(members, i));
        }

        double high = 0,
            complement = 0;
        for (int lane = 0; lane < Width; lane++)
        {
            (high, complement) = (Math.Max(high, highest[lane]), Math.Max(complement, highestComplement[lane]));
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
        Vector<double> outside = default,
            total = default;
        for (int i = 0; i < scores.Length; i += Width)
        {
            Vector<double> score = Load(scores, i),
                weight = Load(weights, i) * Load(members, i);
            Vector<long> beyond =
                Vector.LessThan(score, Of(lowest - Rounding)) | Vector.GreaterThan(score, Of(highest + Rounding));
            outside += Vector.ConditionalSelect(beyond, weight, Vector<double>.Zero);
            total += weight;
        }

        return Vector.Sum(outside) / Vector.Sum(total);
    }
}
