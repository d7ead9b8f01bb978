namespace PropensityMatching;

/// <summary>Who was matched to whom in one sample.</summary>
internal sealed class MatchedRows(Cohort cohort, ExactStrata? exact, bool sharesByWeight)
{
    /// <summary>The strata of exact matching; null without it.</summary>
    public ExactStrata? Exact => exact;

    /// <summary>The exact-matching stratum of each row, if there are any.</summary>
    public int[]? Strata => exact?.StratumOfRow;

    /// <summary>The matches in which each arm donates; null where it does not.</summary>
    public Matches?[] ByDonorArm { get; } = new Matches?[2];

    /// <summary>Whether a row's donors share its weight in proportion to their survey weights, or equally.</summary>
    public bool SharesByWeight => sharesByWeight;

    /// <summary>The share of a row's weight that each of its donors receives, among those of the donor's arm.</summary>
    public double[] SharesOf(int[] donors)
    {
        double ClaimOf(int donor) => sharesByWeight ? cohort.Weights[donor] : 1;
        double[] totals = new double[2];
        Array.ForEach(donors, donor => totals[cohort.ArmOf(donor)] += ClaimOf(donor));
        return Array.ConvertAll(donors, donor => ClaimOf(donor) / totals[cohort.ArmOf(donor)]);
    }

    /// <summary>A row's donors, ascending. A row of a third arm has some in both of those that are compared.</summary>
    public int[] DonorsOf(int row) => cohort.ArmOf(row) <= Cohort.Treated
        ? ByDonorArm[1 - cohort.ArmOf(row)]?.DonorsOf(row) ?? []
        : [.. ByDonorArm.SelectMany(matches => matches?.DonorsOf(row) ?? []).Order()];

    public int DonorCount(int row) => (ByDonorArm[0]?.DonorCount(row) ?? 0) + (ByDonorArm[1]?.DonorCount(row) ?? 0);
}
