namespace PropensityMatching;

/// <summary>Who was matched to whom in one sample.</summary>
internal sealed class MatchedRows(Cohort cohort, ExactStrata? exact)
{
    /// <summary>The strata of exact matching; null without it.</summary>
    public ExactStrata? Exact => exact;

    /// <summary>The exact-matching stratum of each row, if there are any.</summary>
    public int[]? Strata => exact?.StratumOfRow;

    /// <summary>The matches in which each arm donates; null where it does not.</summary>
    public Matches?[] ByDonorArm { get; } = new Matches?[2];

    public int[] DonorsOf(int row) => ByDonorArm[1 - cohort.ArmOf(row)]?.DonorsOf(row) ?? [];

    public int DonorCount(int row) => ByDonorArm[1 - cohort.ArmOf(row)]?.DonorCount(row) ?? 0;
}
