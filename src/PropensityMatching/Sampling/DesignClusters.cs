using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The clusters of a whole survey, numbered by stratum, whatever the order of the rows.</summary>
internal sealed class DesignClusters
{
    public DesignClusters(SurveyDesign design, StudyData whole)
    {
        StratumOfRow = design.Strata is null ? null : whole.GetCategories(design.Strata);
        CategoricalColumn? clusters = design.Clusters is null ? null : whole.GetCategories(design.Clusters);
        ColumnReview.OfGroups(whole, design.StructureColumns, Warnings);

        long[] keyOfRow = KeysOf(StratumOfRow?.Codes, clusters?.Codes, whole.RowCount);
        long[] keys = [.. (clusters is null ? keyOfRow : keyOfRow.Distinct()).Where(key => key >= 0)];
        Array.Sort(keys);
        Rows = new RowGroups(
            Array.ConvertAll(keyOfRow, key => key < 0 ? -1 : Array.BinarySearch(keys, key)), keys.Length);

        for (int first = 0, next = 0; first < keys.Length; first = next)
        {
            int code = (int)(keys[first] >> 32);
            while (next < keys.Length && keys[next] >> 32 == code)
            {
                next++;
            }

            Strata.Add((code, first, next - first));
        }
    }

    /// <summary>Null for a design without strata.</summary>
    public CategoricalColumn? StratumOfRow { get; }

    /// <summary>Each row's cluster.</summary>
    public RowGroups Rows { get; }

    /// <summary>Each stratum's code, and the numbers of its clusters.</summary>
    public List<(int Code, int First, int Count)> Strata { get; } = [];

    public List<StudyWarning> Warnings { get; } = [];

    // The stratum's code is the upper half of a key, and the cluster's the lower. A missing code makes it negative.
    [MethodImpl(Lanes.Hot)]
    private static long[] KeysOf(int[]? strata, int[]? clusters, int rowCount)
    {
        long[] keys = new long[rowCount];
        for (int row = 0; row < rowCount; row++)
        {
            long cluster = clusters?[row] ?? row;
            keys[row] = ((long)(strata?[row] ?? 0) << 32) | cluster;
        }

        return keys;
    }
}
