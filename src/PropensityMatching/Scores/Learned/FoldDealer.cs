namespace PropensityMatching;

/// <summary>
/// Deals a cohort's clusters, or else its rows, into folds. They are shuffled from an order that their contents fix,
/// so the folds depend on the seed but not on the order of the file.
/// </summary>
internal static class FoldDealer
{
    private const long Stream = -20;

    /// <summary>Deals the given number of folds, or one for each cluster if those are fewer.</summary>
    public static Folds Deal(Cohort cohort, int[] ranks, int count)
    {
        int[] unitOfRow = cohort.Survey?.ClusterOfRow is { Length: > 0 } clusters ? clusters : ranks;
        int unitCount = unitOfRow.Max() + 1;
        int[] firstRanks = new int[unitCount];
        Array.Fill(firstRanks, int.MaxValue);
        bool[][] hasArm = Array.ConvertAll(cohort.Arms, _ => new bool[unitCount]);
        for (int row = 0; row < cohort.Count; row++)
        {
            int unit = unitOfRow[row];
            firstRanks[unit] = Math.Min(firstRanks[unit], ranks[row]);
            hasArm[cohort.ArmOf(row)][unit] = true;
        }

        int[] units = [.. unitOfRow.Distinct().OrderBy(unit => firstRanks[unit])];
        new RandomStream(cohort.Settings.Seed, Stream).Shuffle(units);

        // Units of controls, then those of both arms, then those of the treated: so each arm is spread evenly.
        int Kind(int unit) => Array.FindIndex(hasArm, has => has[unit]) + Array.FindLastIndex(hasArm, has => has[unit]);
        int[] dealt = [.. units.OrderBy(Kind)];
        int[] foldOfUnit = new int[unitCount];
        for (int position = 0; position < dealt.Length; position++)
        {
            foldOfUnit[dealt[position]] = position % count;
        }

        return new Folds(Array.ConvertAll(unitOfRow, unit => foldOfUnit[unit]), Math.Min(count, dealt.Length));
    }
}
