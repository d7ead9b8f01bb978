namespace PropensityMatching;

/// <summary>Refuses an imputation for which the process has no room, before any of it is allocated.</summary>
internal static class ImputationMemory
{
    // Beside its variables, a chain keeps about so many numbers for each row.
    private const int ColumnsOfChain = 8;

    // The products, the matrix of one model, and its factor.
    private const double Matrices = 2.5;

    public static void Require(ChainPlan plan, ImputationSettings settings, int threads)
    {
        ImputedColumn[] incomplete = [.. plan.Incomplete.Select(index => plan.Columns[index])];
        ImputedColumn[] factors = Array.FindAll(incomplete, column => column.Levels is not null);
        double rows = plan.Data.RowCount;
        double mostGaps = incomplete.Except(factors)
            .Select(column => plan.Data.RowsWhere(column.Source.IsMissing).Count())
            .DefaultIfEmpty()
            .Max();
        double width = plan.Columns.Sum(column => column.Width) + plan.VariableCount - plan.Columns.Length;
        double predictors = Math.Min(width, settings.MaxPredictors + settings.AlwaysPredicting.Length ?? width);

        double OfLevelModel(ImputedColumn column) =>
            (rows * (column.Width + 1))
            + (Regressors.TileRows * predictors)
            + (Matrices * Math.Pow(Math.Min(column.Width * predictors, LevelModel.MostCoefficients), 2));

        // A completed data set shares the columns that had no gap.
        double shared = rows * (width + (incomplete.Length / 2.0));
        double ofSet = (rows + settings.Iterations) * (incomplete.Length + plan.Rules.Length);
        double ofChain = (rows * (incomplete.Sum(column => column.Width) + ColumnsOfChain))
            + (predictors * Math.Min(rows / 2, mostGaps))
            + (Matrices * width * width)
            + factors.Sum(OfLevelModel);
        FreeMemory.Require(
            sizeof(double) * (shared + (settings.Count * ofSet) + (Math.Min(threads, settings.Count) * ofChain)),
            $"An imputation of {Phrases.Count(settings.Count)} data sets",
            "Ask for fewer, name fewer columns, or call WithMaxThreads(1).");
    }
}
