namespace PropensityMatching;

/// <summary>
/// The strata of exact matching. Whatever a stratum's rows share cancels between its arms, and a variance must let it:
/// by a mean of its own in a regression if it is large, and otherwise by taking its rows as one unit.
/// </summary>
internal sealed class ExactStrata
{
    private const int FewestRowsForMean = 10;
    private const int MostMeans = 30;

    private readonly bool[] _isLarge;
    private readonly Lazy<double[][]> _indicators;
    private RowGroups? _units;

    private ExactStrata(Cohort cohort, int[] stratumOfRow)
    {
        StratumOfRow = stratumOfRow;
        Count = stratumOfRow.Max() + 1;
        int[][] sizes = [new int[Count], new int[Count]];
        for (int row = 0; row < stratumOfRow.Length; row++)
        {
            sizes[cohort.ArmOf(row)][stratumOfRow[row]]++;
        }

        // Strata tied at the limit all go without a mean, so that the order of the rows cannot choose among them.
        int[] smallerArm = [.. sizes[0].Zip(sizes[1], Math.Min)];
        int firstBeyondLimit = smallerArm.OrderDescending().ElementAtOrDefault(MostMeans);
        int fewestRows = Math.Max(FewestRowsForMean, firstBeyondLimit + 1);
        _isLarge = Array.ConvertAll(smallerArm, rows => rows >= fewestRows);
        _indicators = new(() => [.. Enumerable.Range(0, Count).Where(stratum => _isLarge[stratum]).Select(Indicator)]);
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
            strata = Cross(strata ?? new int[codes.Length], codes);
        }

        return strata is null ? null : new ExactStrata(cohort, strata);
    }

    /// <summary>Numbers the pairs of a stratum and a code, in the order in which they first occur.</summary>
    public static int[] Cross(int[] strata, int[] codes)
    {
        var numbers = new Dictionary<(int Stratum, int Code), int>();
        int[] crossed = new int[codes.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            (int, int) pair = (strata[row], codes[row]);
            if (!numbers.TryGetValue(pair, out int number))
            {
                number = numbers.Count;
                numbers.Add(pair, number);
            }

            crossed[row] = number;
        }

        return crossed;
    }

    private double[] Indicator(int stratum) => Array.ConvertAll(StratumOfRow, own => own == stratum ? 1.0 : 0.0);

    private RowGroups NumberUnits()
    {
        int[] lastUnitOfStratum = new int[Count];
        Array.Fill(lastUnitOfStratum, -1);
        int[] unitOfRow = new int[StratumOfRow.Length];
        int units = 0;
        for (int row = 0; row < unitOfRow.Length; row++)
        {
            int stratum = StratumOfRow[row];
            if (_isLarge[stratum] || lastUnitOfStratum[stratum] < 0)
            {
                lastUnitOfStratum[stratum] = units;
                units++;
            }

            unitOfRow[row] = lastUnitOfStratum[stratum];
        }

        return new RowGroups(unitOfRow, units);
    }
}
