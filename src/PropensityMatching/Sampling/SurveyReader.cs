namespace PropensityMatching;

/// <summary>Reads a survey's design columns. Dropped and filtered rows keep their clusters in the design.</summary>
internal static class SurveyReader
{
    public static double[] ReadWeights(StudyData data, string column)
    {
        double[] weights = data.GetNumbers(column, "survey weight");
        return Array.TrueForAll(weights, weight => weight >= 0)
            ? weights
            : throw data.Fault(
                data.GetColumn(column).Name,
                data.RowsWhere(row => !(weights[row] >= 0)),
                "is negative or missing",
                "Every row needs a survey weight of zero or more.");
    }

    public static SurveyLayout Read(SurveyDesign design, StudyData source, int[]? keptRows, List<StudyWarning> warnings)
    {
        int[] rows = keptRows ?? [.. Enumerable.Range(0, source.RowCount)];
        SurveyLayout layout =
            design.ReplicateWeights.Length == 0
                ? ReadClusters(design, source, rows, warnings)
                : SurveyLayout.Independent(rows.Length) with
                {
                    Replicates = ReadReplicates(design, keptRows is null ? source : source.Take(rows)),
                    DegreesOfFreedom = design.ReplicateWeights.Length - 1,
                };
        return layout with { DegreesOfFreedom = design.DegreesOfFreedom ?? layout.DegreesOfFreedom };
    }

    private static (double[], double)[] ReadReplicates(SurveyDesign design, StudyData data)
    {
        (double[] Weights, double)[] replicates = Array.ConvertAll(design.ReplicateWeights, replicate =>
            (ReadWeights(data, replicate.Column), replicate.Scale));
        double total = design.ReadWeights(data) is double[] weights ? Vectors.Sum(weights) : data.RowCount;
        double ratio = replicates.Average(replicate => Vectors.Sum(replicate.Weights)) / total;
        return ratio is > 0.67 and < 1.5
            ? replicates
            : throw new StudyDataException(
                $"The replicate weights sum to {Phrases.Number(ratio)} times the survey weight, so they look like "
                    + "factors and not complete weights. Multiply them by the survey weight.",
                design.ReplicateWeights[0].Column);
    }

    private static SurveyLayout ReadClusters(
        SurveyDesign design,
        StudyData source,
        int[] rows,
        List<StudyWarning> warnings)
    {
        string[] columns = [.. new[] { design.Strata, design.Clusters, design.PopulationSizes }.OfType<string>()];
        foreach (
            Column column in columns.Select(source.GetColumn).Where(column => Array.Exists(rows, column.IsMissing)))
        {
            throw source.Fault(
                column.Name,
                rows.Where(column.IsMissing),
                "is missing",
                "Every row needs its place in the survey design.");
        }

        (StudyData whole, int[]? placeInWhole) = source.Unfiltered(columns);
        int[] analysed = placeInWhole is null ? rows : Array.ConvertAll(rows, row => placeInWhole[row]);
        CategoricalColumn? strata = design.Strata is null ? null : whole.GetCategories(design.Strata);
        int[]? clusters = design.Clusters is null ? null : whole.GetCategories(design.Clusters).Codes;

        // Sorted keys number the clusters by stratum, whatever the order of the rows. A missing code makes a key
        // negative.
        long[] keyOfRow =
        [
            .. Enumerable
                .Range(0, whole.RowCount)
                .Select(row => ((long)(strata?.Codes[row] ?? 0) << 32) | (long)(clusters?[row] ?? row)),
        ];
        long[] keys = [.. new HashSet<long>(keyOfRow).Where(key => key >= 0)];
        Array.Sort(keys);
        int[] clusterOfRow = Array.ConvertAll(analysed, row => Array.BinarySearch(keys, keyOfRow[row]));
        bool[] occupied = new bool[keys.Length];
        Array.ForEach(clusterOfRow, cluster => occupied[cluster] = true);

        Dictionary<int, double> sizes = ReadPopulationSizes(design, whole, analysed, strata);
        var found = new List<(string Name, SurveyStratum Stratum)>();
        for (int first = 0, end; first < keys.Length; first = end)
        {
            int code = (int)(keys[first] >> 32);
            for (end = first; end < keys.Length && keys[end] >> 32 == code;)
            {
                end++;
            }

            // A stratum without analysed rows adds no variance, so it needs neither a size nor a policy. Where it
            // would need neither anyway it is resampled like the rest, so that subgroups share their replicates.
            bool needsStatement = end - first == 1 || design.PopulationSizes is not null;
            double fraction =
                needsStatement && !occupied.AsSpan(first..end).Contains(true) ? 1
                : sizes.TryGetValue(code, out double size) ? (end - first) / size
                : 0;
            string name = strata?.Levels[code] ?? "(the whole sample)";
            found.Add(
                fraction is >= 0 and <= 1
                    ? (name, new SurveyStratum(first, end - first, fraction))
                    : throw new StudyDataException(
                        $"Column '{design.PopulationSizes}' gives stratum '{name}' fewer clusters than the "
                            + $"{end - first} sampled. Give the number of clusters in the population, not a sampling "
                            + "fraction.",
                        design.PopulationSizes));
        }

        SurveyStratum[] settled = SettleSingleClusters(design, found, warnings);
        int freedom = settled.Sum(stratum =>
            Math.Max(0, occupied.AsSpan(stratum.First, stratum.Count).Count(true) - 1));
        return new SurveyLayout(clusterOfRow, settled, Math.Max(1, freedom));
    }

    private static Dictionary<int, double> ReadPopulationSizes(
        SurveyDesign design,
        StudyData whole,
        int[] analysed,
        CategoricalColumn? strata)
    {
        var sizes = new Dictionary<int, double>();
        if (design.PopulationSizes is string column)
        {
            double[] values = whole.GetNumbers(column, "population size");
            int[] differing =
            [
                .. analysed.Where(row =>
                    !sizes.TryAdd(strata?.Codes[row] ?? 0, values[row]) && sizes[strata?.Codes[row] ?? 0] != values[row]
                ),
            ];
            if (differing.Length > 0)
            {
                throw whole.Fault(
                    column,
                    differing,
                    "changes within a stratum",
                    "Give each stratum one population size.");
            }
        }

        return sizes;
    }

    private static SurveyStratum[] SettleSingleClusters(
        SurveyDesign design,
        List<(string Name, SurveyStratum Stratum)> found,
        List<StudyWarning> warnings)
    {
        List<SurveyStratum> strata = [.. found.Select(entry => entry.Stratum)];
        if (!strata.Exists(IsLone))
        {
            return [.. strata];
        }

        string problem =
            $"Stratum {Phrases.Names(found.Where(entry => IsLone(entry.Stratum)).Select(entry => entry.Name))} has "
                + "only one cluster";
        if (design.SingleClusters == SingleClusterPolicy.Refuse || strata.Count == 1)
        {
            throw new StudyDataException(
                $"{problem}, so its variance cannot be estimated. "
                    + (
                        strata.Count == 1
                            ? "A design needs at least two clusters."
                            : "State a policy with SurveyDesign.WithSingleClusterPolicy."),
                design.Strata ?? design.Clusters);
        }

        warnings.Add(WarningCode.SingleCluster, $"{problem}; the policy {design.SingleClusters} was applied.");
        while (design.SingleClusters == SingleClusterPolicy.Collapse && strata.FindIndex(IsLone) is int lone and >= 0)
        {
            int first = Math.Min(lone, strata.Count - 2);
            (SurveyStratum left, SurveyStratum right) = (strata[first], strata[first + 1]);
            strata[first] = new SurveyStratum(
                left.First,
                left.Count + right.Count,
                Math.Min(left.Fraction, right.Fraction));
            strata.RemoveAt(first + 1);
        }

        bool certain = design.SingleClusters == SingleClusterPolicy.Certainty;
        return [.. strata.Select(stratum => certain && IsLone(stratum) ? stratum with { Fraction = 1 } : stratum)];
    }

    private static bool IsLone(SurveyStratum stratum) => stratum is { Count: 1, Fraction: < 1 };
}
