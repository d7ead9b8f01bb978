namespace PropensityMatching;

/// <summary>
/// The strata of exact matching. Whatever a stratum's rows share cancels between its arms, and a variance must let it:
/// by a mean of its own in a regression if it is large, and otherwise by taking its rows as one unit.
/// </summary>
internal sealed class ExactStrata
{
    private const int FewestRowsForMean = 10;
    private const int MostMeans = 30;

    private readonly int[] _large;
    private readonly Lazy<double[][]> _indicators;
    private RowGroups? _units;

    private ExactStrata(Cohort cohort, int[] stratumOfRow)
    {
        (StratumOfRow, Count) = (stratumOfRow, stratumOfRow.Max() + 1);
        int[][] sizes = [new int[Count], new int[Count]];
        for (int row = 0; row < stratumOfRow.Length; row++)
        {
            sizes[cohort.ArmOf(row)][stratumOfRow[row]]++;
        }

        // Strata tied at the limit all go without a mean, so that the order of the rows cannot choose among them.
        int[] smallerArm = [.. sizes[0].Zip(sizes[1], Math.Min)];
        int fewest = Math.Max(FewestRowsForMean, smallerArm.OrderDescending().ElementAtOrDefault(MostMeans) + 1);
        _large = [.. Enumerable.Range(0, Count).Where(stratum => smallerArm[stratum] >= fewest)];
        _indicators = new(() =>
            Array.ConvertAll(_large, stratum => Array.ConvertAll(stratumOfRow, own => own == stratum ? 1.0 : 0.0)));
    }

    public int[] StratumOfRow { get; }

    public int Count { get; }

    /// <summary>The 0/1 columns of the strata that get a mean of their own.</summary>
    public double[][] Indicators => _indicators.Value;

    /// <summary>The units of a variance: each row of a large stratum, and each other stratum as a whole.</summary>
    public RowGroups Units => _units ??= NumberUnits();

    /// <summary>Numbers the combinations of the exact-matching columns; null when there are none.</summary>
    public static ExactStrata? Of(Cohort cohort)
    {
        int[]? strata = null;
        foreach (string column in cohort.Settings.ExactColumns)
        {
            int[] codes = cohort.Data.GetCategories(column).Codes;
            var numbers = new Dictionary<(int, int), int>();
            strata ??= new int[codes.Length];
            for (int row = 0; row < codes.Length; row++)
            {
                (int, int) key = (strata[row], codes[row]);
                strata[row] = numbers.TryGetValue(key, out int number) ? number : numbers[key] = numbers.Count;
            }
        }

        return strata is null ? null : new ExactStrata(cohort, strata);
    }

    private RowGroups NumberUnits()
    {
        int[] unitOfStratum = new int[Count],
            unitOfRow = new int[StratumOfRow.Length];
        Array.Fill(unitOfStratum, -1);
        int units = 0;
        for (int row = 0; row < unitOfRow.Length; row++)
        {
            ref int unit = ref unitOfStratum[StratumOfRow[row]];
            unitOfRow[row] = unit = unit < 0 || Array.IndexOf(_large, StratumOfRow[row]) >= 0 ? units++ : unit;
        }

        return new RowGroups(unitOfRow, units);
    }
}
