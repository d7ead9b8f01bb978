namespace PropensityMatching;

/// <summary>
/// Ranks a design's clusters by their contents, whatever their names and the order of the rows. It reads the data
/// before any filter, so that all subgroups and outcomes get the same ranks and share their replicates.
/// </summary>
/// <remarks>
/// Clusters are ranked by a hash of the set of values that they hold in the first column of measurements. That stays
/// as it is when a row is repeated in place of a weight. <see cref="ContentOrder"/> settles ties.
/// </remarks>
internal static class ClusterOrder
{
    public static int[] Ranks(SurveyDesign design, StudyData whole, RowGroups clusters)
    {
        string[] structure = [.. design.StructureColumns.Select(name => whole.GetColumn(name).Name)];
        IEnumerable<Column> columns =
            whole.AllColumns.Select(column => structure.Contains(column.Name) ? column.AsCategories() : column);
        double[]? values = columns
            .Where(column => !column.Name.Trim().Equals(design.Weight?.Trim(), StringComparison.OrdinalIgnoreCase))
            .Select(ContentOrder.Measurements)
            .FirstOrDefault(found => found is not null);

        ulong[] hashes = values is null ? new ulong[clusters.Count] : HashesOfSets(values, clusters);
        bool hasTies = hashes.Distinct().Count() < hashes.Length;
        int[] amongTies = hasTies ? clusters.Ranks(ContentOrder.Ranks(columns)) : new int[clusters.Count];
        int[] ranks = new int[clusters.Count];
        IEnumerable<int> order = Enumerable.Range(0, clusters.Count)
            .OrderBy(cluster => hashes[cluster])
            .ThenBy(cluster => amongTies[cluster]);
        int rank = 0;
        foreach (int cluster in order)
        {
            ranks[cluster] = rank++;
        }

        return ranks;
    }

    // A value is known by its place among the distinct ones, which has no unit. The column's fingerprint goes into the
    // hash, or one seed would favour the same places in every study.
    private static ulong[] HashesOfSets(double[] values, RowGroups clusters)
    {
        ulong place = (ulong)ContentOrder.Fingerprint([.. values.Distinct()]);
        ulong[] hashes = new ulong[clusters.Count];
        ulong[] lastPlaces = new ulong[clusters.Count];
        double previous = double.NaN;
        foreach (int row in Sorting.Order(values))
        {
            place += values[row] == previous ? 0UL : 1;
            previous = values[row];
            int cluster = clusters.GroupOfRow[row];
            if (cluster >= 0 && lastPlaces[cluster] != place)
            {
                lastPlaces[cluster] = place;
                hashes[cluster] += RandomStream.Mix(place);
            }
        }

        return hashes;
    }
}
