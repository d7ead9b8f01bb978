namespace PropensityMatching.Tests;

/// <summary>A plain assignment solver that knows nothing of lines: it augments along cheapest paths.</summary>
internal static class AssignmentSolver
{
    /// <summary>The most pairs, and their least total cost. An infinite cost forbids a pair.</summary>
    public static (int Pairs, double Total) Solve(double[][] costs, int columnCount)
    {
        int[] columnOfRow = [.. costs.Select(_ => -1)];
        int[] rowOfColumn = [.. Enumerable.Repeat(-1, columnCount)];
        (int pairs, double total) = (0, 0);
        while (true)
        {
            (double[] pathCosts, int[] arrivesFrom) = CheapestPaths(costs, columnOfRow, rowOfColumn);
            int column = Enumerable.Range(0, columnCount)
                .Where(free => rowOfColumn[free] < 0 && double.IsFinite(pathCosts[free]))
                .OrderBy(free => pathCosts[free])
                .FirstOrDefault(-1);
            if (column < 0)
            {
                return (pairs, total);
            }

            (pairs, total) = (pairs + 1, total + pathCosts[column]);
            while (column >= 0)
            {
                int row = rowOfColumn[column] = arrivesFrom[column];
                (columnOfRow[row], column) = (column, columnOfRow[row]);
            }
        }
    }

    /// <summary>Bellman–Ford from the free rows to every column, along alternating paths.</summary>
    private static (double[] Costs, int[] ArrivesFrom) CheapestPaths(
        double[][] costs, int[] columnOfRow, int[] rowOfColumn)
    {
        double[] pathCosts = [.. rowOfColumn.Select(_ => double.PositiveInfinity)];
        int[] arrivesFrom = new int[rowOfColumn.Length];
        for (bool improved = true; improved;)
        {
            improved = false;
            for (int row = 0; row < costs.Length; row++)
            {
                int held = columnOfRow[row];
                double toRow = held < 0 ? 0 : pathCosts[held] - costs[row][held];
                for (int column = 0; column < pathCosts.Length; column++)
                {
                    if (column != held && toRow + costs[row][column] < pathCosts[column] - 1e-12)
                    {
                        (pathCosts[column], arrivesFrom[column], improved) = (toRow + costs[row][column], row, true);
                    }
                }
            }
        }

        return (pathCosts, arrivesFrom);
    }
}
