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
        DesignClusters Number() => new(design, frame.Whole);
        DesignClusters clusters = source.LastFilter?.Shared?.Get((design, frame.Whole), Number) ?? Number();
        warnings.AddRange([.. clusters.Warnings.Except(warnings)]);

        int[] clusterOfRow = Array.ConvertAll(frame.Analysed, row => clusters.Rows.GroupOfRow[row]);
        bool[] occupied = new bool[clusters.Rows.Count];
        Array.ForEach(clusterOfRow, cluster => occupied[cluster] = true);

        List<NamedStratum> found = FindStrata(design, frame, clusters, occupied);
        SurveyStratum[] settled = SingleClusters.Settle(design, found, warnings);
        int freedom = settled.Sum(
            stratum => Math.Max(0, occupied.AsSpan(stratum.First, stratum.Count).Count(true) - 1));
        return new SurveyLayout(clusterOfRow, settled, Math.Max(1, freedom))
        {
            RankClusters = () => ClusterOrder.Ranks(design, frame.Whole, clusters.Rows),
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

    private static List<NamedStratum> FindStrata(
        SurveyDesign design, SurveyFrame frame, DesignClusters clusters, bool[] occupied)
    {
        CategoricalColumn? strata = clusters.StratumOfRow;
        Dictionary<int, double> sizes = ReadPopulationSizes(design, frame, strata);
        List<NamedStratum> found = [];
        foreach ((int code, int first, int count) in clusters.Strata)
        {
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
