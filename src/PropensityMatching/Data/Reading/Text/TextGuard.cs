namespace PropensityMatching;

/// <summary>
/// The leading apostrophe that keeps a cell text, in a spreadsheet and when it is read back. A reader removes one
/// only where the rest would have needed it, so that text such as 'tis comes through.
/// </summary>
internal static class TextGuard
{
    private const string FormulaStarts = "=+-@＝＋－＠";

    /// <summary>The cell to write. Text like a number, flag, date or "Total" is guarded only if asked.</summary>
    public static string Add(string text, bool guardsValues) =>
        IsAlwaysGuarded(text) || IsGuarded(text) || (guardsValues && IsValue(text)) ? "'" + text : text;

    public static string Remove(string cell) => IsGuarded(cell) ? cell[1..] : cell;

    /// <summary>Whether the cell is a guarded number, flag or date, which makes its whole column text.</summary>
    public static bool MarksText(string cell) => cell is ['\'', ..] && IsValue(cell[1..]);

    private static bool IsGuarded(string cell)
    {
        string bare = cell.TrimStart('\'');
        return bare.Length > 0 && bare.Length < cell.Length && (IsAlwaysGuarded(bare) || IsValue(bare));
    }

    private static bool IsAlwaysGuarded(string text) => IsFormula(text) || MissingMarkers.Standard.Contains(text);

    private static bool IsFormula(string text) => text.AsSpan().TrimStart() is [char first, ..]
        && FormulaStarts.Contains(first)
        && !NumberText.TryParsePlain(text, '.', out _);

    private static bool IsValue(string text) => NumberText.IsNumber(text)
        || !double.IsNaN(FlagText.Parse(text))
        || DateText.IsDateOrDuration(text)
        || TotalsRow.IsCaption(text);
}
