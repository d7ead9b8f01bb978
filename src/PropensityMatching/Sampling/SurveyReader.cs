namespace PropensityMatching;

/// <summary>Reads a survey's design columns. Dropped and filtered rows keep their clusters in the design.</summary>
internal static class SurveyReader
{
    public static SurveyLayout Read(SurveyDesign design, StudyData source, int[]? keptRows, List<StudyWarning> warnings)
    {
        int[] rows = keptRows ?? [.. Enumerable.Range(0, source.RowCount)];
        SurveyLayout layout = design.ReplicateWeights.Length == 0
            ? ReadClusters(design, source, rows, warnings)
            : SurveyLayout.Independent(rows.Length) with
            {
                Replicates = SurveyWeights.ReadReplicates(design, keptRows is null ? source : source.Take(rows)),
                DegreesOfFreedom = design.ReplicateWeights.Length - 1,
            };
        return layout with { DegreesOfFreedom = design.DegreesOfFreedom ?? layout.DegreesOfFreedom };
    }

    private static SurveyLayout ReadClusters(
        SurveyDesign design, StudyData source, int[] rows, List<StudyWarning> warnings)
    {
        RequirePlaces(design, source, rows);
        var frame = SurveyFrame.Of(design, source, rows, warnings);
        CategoricalColumn? strata = design.Strata is null ? null : frame.Whole.GetCategories(design.Strata);
        CategoricalColumn? clusters = design.Clusters is null ? null : frame.Whole.GetCategories(design.Clusters);
        ColumnReview.OfGroups(frame.Whole, design.StructureColumns, warnings);

        // Sorted keys number the clusters by stratum, whatever the order of the rows.
        long[] keyOfRow = ClusterKeys(strata?.Codes, clusters?.Codes, frame.Whole.RowCount);
        long[] keys = [.. new HashSet<long>(keyOfRow).Where(key => key >= 0)];
        Array.Sort(keys);
        int[] clusterOfRow = Array.ConvertAll(frame.Analysed, row => Array.BinarySearch(keys, keyOfRow[row]));
        bool[] occupied = new bool[keys.Length];
        Array.ForEach(clusterOfRow, cluster => occupied[cluster] = true);

        List<NamedStratum> found = FindStrata(design, frame, strata, keys, occupied);
        SurveyStratum[] settled = SingleClusters.Settle(design, found, warnings);
        int freedom = settled.Sum(
            stratum => Math.Max(0, occupied.AsSpan(stratum.First, stratum.Count).Count(true) - 1));
        RowGroups WholeClusters() => new(
            Array.ConvertAll(keyOfRow, key => key < 0 ? -1 : Array.BinarySearch(keys, key)), keys.Length);
        return new SurveyLayout(clusterOfRow, settled, Math.Max(1, freedom))
        {
            RankClusters = () => ClusterOrder.Ranks(design, frame.Whole, WholeClusters()),
        };
    }

    private static void RequirePlaces(SurveyDesign design, StudyData source, int[] rows)
    {
        foreach (Column column in design.StructureColumns.Select(source.GetColumn))
        {
            if (column.HasMissing && Array.Exists(rows, column.IsMissing))
            {
                const string Remedy = "Every row needs its place in the survey design.";
                throw source.Fault(column.Name, rows.Where(column.IsMissing), "is missing", Remedy);
            }
        }
    }

    // The stratum's code is the upper half of a key, and the cluster's the lower. A missing code makes it negative.
    private static long[] ClusterKeys(int[]? strata, int[]? clusters, int rowCount)
    {
        long[] keys = new long[rowCount];
        for (int row = 0; row < rowCount; row++)
        {
            long cluster = clusters?[row] ?? row;
            keys[row] = ((long)(strata?[row] ?? 0) << 32) | cluster;
        }

        return keys;
    }

    private static List<NamedStratum> FindStrata(
        SurveyDesign design, SurveyFrame frame, CategoricalColumn? strata, long[] keys, bool[] occupied)
    {
        Dictionary<int, double> sizes = ReadPopulationSizes(design, frame, strata);
        List<NamedStratum> found = [];
        int first = 0;
        while (first < keys.Length)
        {
            int code = (int)(keys[first] >> 32);
            int count = 1;
            while (first + count < keys.Length && keys[first + count] >> 32 == code)
            {
                count++;
            }

            // A stratum without analysed rows adds no variance, so it needs neither a size nor a policy. Where it
            // would need neither anyway it is resampled like the rest, so that subgroups share their replicates.
            bool needsStatement = count == 1 || design.PopulationSizes is not null;
            double fraction = needsStatement && !occupied.AsSpan(first, count).Contains(true) ? 1
                : sizes.TryGetValue(code, out double size) ? count / size
                : 0;
            string name = strata?.Levels[code] ?? "(the whole sample)";
            if (fraction is not (>= 0 and <= 1))
            {
                throw new StudyDataException(
                    $"Column '{design.PopulationSizes}' gives stratum '{name}' fewer clusters than the {count} "
                        + "sampled. Give the number of clusters in the population, not a sampling fraction.",
                    design.PopulationSizes);
            }

            found.Add(new NamedStratum(name, new SurveyStratum(first, count, fraction)));
            first += count;
        }

        return found;
    }

    private static Dictionary<int, double> ReadPopulationSizes(
        SurveyDesign design, SurveyFrame frame, CategoricalColumn? strata)
    {
        Dictionary<int, double> sizes = [];
        if (design.PopulationSizes is not string column)
        {
            return sizes;
        }

        double[] values = frame.Whole.GetNumbers(column, "population size");
        List<int> differing = [];
        foreach (int row in frame.Analysed)
        {
            int stratum = strata?.Codes[row] ?? 0;
            if (!sizes.TryAdd(stratum, values[row]) && sizes[stratum] != values[row])
            {
                differing.Add(row);
            }
        }

        const string Remedy = "Give each stratum one population size.";
        return differing.Count == 0
            ? sizes
            : throw frame.Whole.Fault(column, differing, "changes within a stratum", Remedy);
    }
}
