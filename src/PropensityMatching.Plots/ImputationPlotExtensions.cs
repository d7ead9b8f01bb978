using ScottPlot;

namespace PropensityMatching;

/// <summary>Plots of one column of an imputation.</summary>
/// <remarks>Each call makes a new plot, which the caller may restyle. A plot is for one thread at a time.</remarks>
public static class ImputationPlotExtensions
{
    /// <summary>The distribution of a column's observed values, beside that of its imputed ones.</summary>
    /// <exception cref="ArgumentException">An argument is null, or no value of the column was imputed.</exception>
    public static Plot PlotValues(this ImputationDiagnostics diagnostics, string column) =>
        ImputationCharts.OfValues(RowsOf(diagnostics, column));

    /// <summary>The mean of a column's imputed values, or each level's share, along each chain.</summary>
    /// <remarks>Chains that have converged cross one another freely, and have no common trend.</remarks>
    /// <exception cref="ArgumentException">An argument is null, or no value of the column was drawn.</exception>
    public static Plot PlotChains(this ImputationDiagnostics diagnostics, string column)
    {
        ImputedValues[] rows = RowsOf(diagnostics, column);
        return rows[0].ChainMeans[0].Count > 0
            ? ImputationCharts.OfChains(rows)
            : throw new ArgumentException($"Column '{column}' is derived. Plot its inputs.", nameof(column));
    }

    private static ImputedValues[] RowsOf(ImputationDiagnostics diagnostics, string column)
    {
        ArgumentNullException.ThrowIfNull(diagnostics);
        ArgumentNullException.ThrowIfNull(column);
        string[] names = [.. diagnostics.Rows.Select(row => row.Column).Distinct()];
        string name = Array.Find(names, own => own == column)
            ?? Array.Find(names, own => own.Equals(column.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException(
                $"No value of '{column}' was imputed. The imputed columns are: {string.Join(", ", names)}.",
                nameof(column));
        return [.. diagnostics.Rows.Where(row => row.Column == name)];
    }
}
