namespace PropensityMatching;

/// <summary>When a lasso can leave columns unshrunk, and what keeps them finite then.</summary>
internal static class Shrinkage
{
    /// <summary>Beyond this many columns a fit without a penalty costs more than the lasso itself.</summary>
    private const int MostUnshrunk = 300;

    private const int RowsForEachColumn = 3;
    private const int RarerRowsForEachColumn = 4;

    /// <summary>In standard errors of a slope.</summary>
    private const double Slight = 0.1;

    /// <summary>How many columns the rows allow. Of a 0/1 response, only the rarer value's rows count.</summary>
    public static int Room(LassoLoss loss, double[] weights)
    {
        int rows = weights.Count(weight => weight > 0);
        int ones = loss.Response.Where((response, row) => response == 1 && weights[row] > 0).Count();
        return loss.IsBinary
            ? Math.Min(MostUnshrunk, Math.Min(ones, rows - ones) / RarerRowsForEachColumn)
            : RoomInLeastSquares(rows);
    }

    public static int RoomInLeastSquares(int rows) => Math.Min(MostUnshrunk, rows / RowsForEachColumn);

    /// <summary>A penalty too slight to bias a slope, which keeps one finite if it separates the response.</summary>
    public static double SlightPenalty(LassoFit fit) =>
        Slight * fit.ResponseDeviation() / Math.Sqrt(fit.Weights.Count(weight => weight > 0));

    /// <summary>Fits some columns under that penalty alone. A term's id is its column's position.</summary>
    public static LassoSolution FitUnshrunk(Predictor[] columns, LassoFit fit)
    {
        var prepared = new LassoColumns(columns, new bool[columns.Length]);
        fit.Terms.AddRange(prepared.Centred
            .Select((column, id) => new LassoTerm(id, column, column.Deviation(fit.Weights), factor: 1))
            .Where(term => term.Deviation > 0));
        double penalty = SlightPenalty(fit);
        fit.Solve(penalty, 1e-3 * penalty);
        return prepared.Uncentred(fit.Solution());
    }
}
