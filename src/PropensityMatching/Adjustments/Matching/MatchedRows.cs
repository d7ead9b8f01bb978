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

    /// <summary>The share of a row's weight that each of its donors receives.</summary>
    public double[] SharesOf(int[] donors)
    {
        double[] claims = Array.ConvertAll(donors, donor => sharesByWeight ? cohort.Weights[donor] : 1);
        double total = claims.Sum();
        return Array.ConvertAll(claims, claim => claim / total);
    }

    public int[] DonorsOf(int row) => ByDonorArm[1 - cohort.ArmOf(row)]?.DonorsOf(row) ?? [];

    public int DonorCount(int row) => ByDonorArm[1 - cohort.ArmOf(row)]?.DonorCount(row) ?? 0;
}
