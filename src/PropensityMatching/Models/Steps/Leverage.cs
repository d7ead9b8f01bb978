using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The units that a jackknife leaves out in turn.</summary>
/// <param name="Clusters">Their rows; null when each row is a unit.</param>
internal sealed record LeftOutUnits(RowGroups? Clusters);

/// <summary>
/// What leaving out a row's unit does to a model, without refitting it. With s the unit's total of xᵢrᵢ and u = I⁻¹s,
/// the coefficients move by −u / (1 − h), where the leverage h is the unit's share of the information along u. For a
/// single row this is exactly one Newton step (Pregibon 1981), and h is the usual leverage.
/// </summary>
/// <remarks>
/// Over many rows the jackknife overstates a variance by as much as the sandwich understates it, so a row gets half the
/// correction, 1 / √(1 − h), as in HC2. Clusters are few, and only the whole correction covers there, as in CR3.
/// </remarks>
/// <param name="Units">The units.</param>
/// <param name="Inflations">The factor on each row's residual.</param>
/// <param name="Shifts">xᵢᵀu (inflation − 1) / h: what a row's linear predictor owes to its own unit.</param>
internal sealed record Leverage(LeftOutUnits Units, double[] Inflations, double[] Shifts)
{
    // A unit that alone decides a coefficient has h = 1 and no residual, and 0 / 0 must not become a large term.
    private const double Largest = 0.9;

    // Beyond this many numbers the clusters are so many, and so small, that their rows can stand for them.
    private const long MostClusterSums = 1 << 24;

    public static double Inflation(double leverage) => 1 / (1 - Math.Min(leverage, Largest));

    /// <summary>The clusters to leave out; null if the rows serve.</summary>
    public static RowGroups? ClustersOf(LeftOutUnits units, Cholesky information) =>
        (long?)units.Clusters?.Count * information.Size <= MostClusterSums ? units.Clusters : null;

    public static Leverage Of(
        LeftOutUnits units, RowPass pass, double[] residuals, double[] curvatures, Cholesky information) =>
        ClustersOf(units, information) is RowGroups clusters
            ? ByCluster(units, clusters, pass.Regressors, residuals, curvatures, information)
            : ByRow(units, pass, residuals, curvatures, information);

    [MethodImpl(Lanes.Hot)]
    private static Leverage ByRow(
        LeftOutUnits units, RowPass pass, double[] residuals, double[] curvatures, Cholesky information)
    {
        double[] inflations = Arrays.Uninitialized<double>(residuals.Length);
        double[] shifts = Arrays.Uninitialized<double>(residuals.Length);
        pass.QuadraticForms(information, shifts);
        for (int row = 0; row < shifts.Length; row++)
        {
            double root = Math.Sqrt(Inflation(curvatures[row] * shifts[row]));
            inflations[row] = root;

            // (root − 1) / h, in a form that holds at h = 0.
            shifts[row] *= residuals[row] * root * root / (root + 1);
        }

        return new Leverage(units, inflations, shifts);
    }

    [MethodImpl(Lanes.Hot)]
    private static Leverage ByCluster(
        LeftOutUnits units,
        RowGroups clusters,
        Regressors regressors,
        double[] residuals,
        double[] curvatures,
        Cholesky information)
    {
        double[] steps = ClusterTotals(regressors, clusters, residuals);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            information.Solve(steps.AsSpan(cluster * information.Size, information.Size));
        }

        // uᵀI_c u and uᵀI u = uᵀs.
        double[] shifts = PredictByCluster(regressors, clusters, steps);
        double[] own = new double[clusters.Count];
        double[] whole = new double[clusters.Count];
        int[] clusterOfRow = clusters.GroupOfRow;
        for (int row = 0; row < shifts.Length; row++)
        {
            own[clusterOfRow[row]] += curvatures[row] * shifts[row] * shifts[row];
            whole[clusterOfRow[row]] += residuals[row] * shifts[row];
        }

        double[] inflations = Arrays.Uninitialized<double>(shifts.Length);
        for (int row = 0; row < shifts.Length; row++)
        {
            int cluster = clusterOfRow[row];
            inflations[row] = whole[cluster] > 0 ? Inflation(own[cluster] / whole[cluster]) : 1;
            shifts[row] *= inflations[row];
        }

        return new Leverage(units, inflations, shifts);
    }

    // Σ rᵢxᵢ for each cluster, one cluster after another.
    [MethodImpl(Lanes.Hot)]
    public static double[] ClusterTotals(Regressors regressors, RowGroups clusters, double[] residuals)
    {
        int size = regressors.ColumnCount;
        double[] totals = new double[clusters.Count * size];
        double[] scratch = regressors.NewScratch();
        for (int index = 0; index < regressors.TileCount; index++)
        {
            ReadOnlySpan<double> tile = regressors.Tile(index, scratch);
            for (int offset = 0; offset < regressors.RowsIn(index); offset++)
            {
                int row = (index * Regressors.TileRows) + offset;
                Span<double> total = totals.AsSpan(clusters.GroupOfRow[row] * size, size);
                for (int column = 0; column < total.Length; column++)
                {
                    total[column] += residuals[row] * tile[(column * Regressors.TileRows) + offset];
                }
            }
        }

        return totals;
    }

    // xᵢᵀu for each row, with the u of its own cluster.
    [MethodImpl(Lanes.Hot)]
    public static double[] PredictByCluster(Regressors regressors, RowGroups clusters, double[] steps)
    {
        int size = regressors.ColumnCount;
        double[] predictions = Arrays.Uninitialized<double>(regressors.RowCount);
        double[] scratch = regressors.NewScratch();
        for (int index = 0; index < regressors.TileCount; index++)
        {
            ReadOnlySpan<double> tile = regressors.Tile(index, scratch);
            for (int offset = 0; offset < regressors.RowsIn(index); offset++)
            {
                int row = (index * Regressors.TileRows) + offset;
                ReadOnlySpan<double> step = steps.AsSpan(clusters.GroupOfRow[row] * size, size);
                double sum = 0;
                for (int column = 0; column < step.Length; column++)
                {
                    sum += step[column] * tile[(column * Regressors.TileRows) + offset];
                }

                predictions[row] = sum;
            }
        }

        return predictions;
    }
}
