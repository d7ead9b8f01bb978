namespace PropensityMatching;

/// <summary>Weighs matched sets, in which each donor has one recipient.</summary>
internal sealed class PairWeigher(
    SampleWeights sample, ScoreSet scores, ExactStrata? exact, PrepareMatching prepare, bool inheritsWeights, int ratio)
    : SetWeigher(sample, scores, exact, prepare)
{
    private const double CrowdedShare = 0.9;

    protected override bool DonorsRunOut => true;

    public override Weigher For(SampleWeights replica, ScoreSet scores) =>
        new PairWeigher(replica, scores, Matches.Exact, Prepare, inheritsWeights, ratio);

    /// <summary>
    /// The total weight of each row's partners. It differs from the row's own only under survey weights.
    /// </summary>
    public override double[] ImputedWeights()
    {
        if (Cohort.Survey is null)
        {
            return Sample.TargetWeights;
        }

        double[] totals = Arrays.Zeroed<double>(Cohort.Count);
        for (int row = 0; row < totals.Length; row++)
        {
            totals[row] = Matches.DonorCount(row) > 0 ? Matches.DonorsOf(row).Sum(donor => Sample.Weights[donor]) : 0;
        }

        return totals;
    }

    public override void Review(List<StudyWarning> warnings)
    {
        base.Review(warnings);
        int rowsWithWeight = Sample.Weights.Length - Sample.Weights.AsSpan().Count(0.0);
        int used = rowsWithWeight - Matches.ByDonorArm[DonorArm]!.CountMatched;
        if (used >= CrowdedShare * Cohort.ArmCounts[DonorArm])
        {
            warnings.Add(
                WarningCode.FewSpareDonors,
                $"The match uses {Phrases.Count(used)} of the {Phrases.Count(Cohort.ArmCounts[DonorArm])} "
                    + $"{Cohort.NameOf(DonorArm)} rows, so it has little choice and removes little confounding. Use "
                    + $"{(ratio > 1 ? "a lower ratio, " : "")}a caliper, or matching with replacement.");
        }
    }

    protected override void WeighUnits(double[] own, double[] weights, double[] targets)
    {
        base.WeighUnits(own, weights, targets);
        if (!inheritsWeights)
        {
            return;
        }

        for (int unit = 0; unit < own.Length; unit++)
        {
            int[] donors = Matches.ByDonorArm[DonorArm]!.DonorsOf(unit);
            foreach (int donor in donors)
            {
                weights[donor] = own[unit] / donors.Length;
            }
        }
    }
}
