using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>One variable in one arm, under one set of weights. Rows where it is missing are left out.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record BaselineCell
{
    /// <summary>
    /// The sum of the weights of the rows that have a value; for a level, of those that have that level.
    /// </summary>
    public double Count { get; init; }

    /// <summary>The number of those rows, without weights.</summary>
    public double RowCount { get; init; }

    /// <summary>The mean; for a level, its share.</summary>
    public double Mean { get; init; }

    /// <summary>The standard deviation; for a level, that of its indicator.</summary>
    public double StandardDeviation { get; init; }

    /// <summary>The median; NaN unless it was asked for.</summary>
    public double Median { get; init; } = double.NaN;

    /// <summary>The first quartile; NaN unless the median was asked for.</summary>
    public double LowerQuartile { get; init; } = double.NaN;

    /// <summary>The third quartile; NaN unless the median was asked for.</summary>
    public double UpperQuartile { get; init; } = double.NaN;

    /// <summary>The rows where it is missing or was imputed. Before adjustment, that includes dropped rows.</summary>
    public int MissingCount { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    /// <summary>The mean of each figure over completed data sets.</summary>
    internal static BaselineCell Pool(IReadOnlyList<BaselineCell> cells) => new()
    {
        Count = cells.Average(cell => cell.Count),
        RowCount = cells.Average(cell => cell.RowCount),
        Mean = cells.Average(cell => cell.Mean),
        StandardDeviation = cells.Average(cell => cell.StandardDeviation),
        Median = cells.Average(cell => cell.Median),
        LowerQuartile = cells.Average(cell => cell.LowerQuartile),
        UpperQuartile = cells.Average(cell => cell.UpperQuartile),
        MissingCount = (int)Math.Round(cells.Average(cell => cell.MissingCount)),
    };
}
