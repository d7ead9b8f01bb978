using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The numbers behind one line of a <see cref="BaselineTable"/>: a numeric column, or one level.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record BaselineRow
{
    /// <summary>The column's name.</summary>
    public required string Column { get; init; }

    /// <summary>The level that is counted; null for a mean or a median.</summary>
    public string? Level { get; init; }

    /// <summary>The treated before adjustment, under the survey weights if there are any.</summary>
    public required BaselineCell TreatedBefore { get; init; }

    /// <summary>The controls before adjustment.</summary>
    public required BaselineCell ControlBefore { get; init; }

    /// <summary>The treated under the adjusted weights.</summary>
    public required BaselineCell TreatedAfter { get; init; }

    /// <summary>The controls under the adjusted weights.</summary>
    public required BaselineCell ControlAfter { get; init; }

    /// <summary>The standardized difference in means before adjustment, as in the balance table.</summary>
    public double DifferenceBefore { get; init; }

    /// <summary>The same after adjustment, over the same denominator.</summary>
    public double DifferenceAfter { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    /// <summary>The mean of each figure over completed data sets.</summary>
    internal static BaselineRow Pool(IReadOnlyList<BaselineRow> rows) => rows[0] with
    {
        TreatedBefore = BaselineCell.Pool([.. rows.Select(row => row.TreatedBefore)]),
        ControlBefore = BaselineCell.Pool([.. rows.Select(row => row.ControlBefore)]),
        TreatedAfter = BaselineCell.Pool([.. rows.Select(row => row.TreatedAfter)]),
        ControlAfter = BaselineCell.Pool([.. rows.Select(row => row.ControlAfter)]),
        DifferenceBefore = rows.Average(row => row.DifferenceBefore),
        DifferenceAfter = rows.Average(row => row.DifferenceAfter),
    };
}
