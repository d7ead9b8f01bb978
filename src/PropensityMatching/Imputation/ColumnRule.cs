namespace PropensityMatching;

/// <summary>An expression that decides a column's gaps: either their value, or which of them stay empty.</summary>
/// <param name="Column">The column, as the user spells it.</param>
/// <param name="Text">The expression, as the user wrote it.</param>
/// <param name="Expression">The same, parsed.</param>
/// <param name="Derives">True if it gives the value, and false if it is true where no value applies.</param>
internal sealed record ColumnRule(string Column, string Text, ComputedVariable Expression, bool Derives)
{
    /// <exception cref="ArgumentException">The text is no expression, or the rules would go in a circle.</exception>
    public static ColumnRule Parse(string column, string text, bool derives, ColumnRule[] earlier)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(text);
        if (Formula.Parse($"I({text})").Variables is not [ComputedVariable expression])
        {
            throw new ArgumentException($"{Wording.Quote(text)} is not one expression.", nameof(text));
        }

        var rule = new ColumnRule(Require.Column(column), text.Trim(), expression, derives);
        string? problem =
            earlier.Any(other => rule.IsFor(other.Column)) ? "is already derived, or has cells that do not apply"
            : expression.Columns.Any(rule.IsFor) ? "cannot be read by its own expression"
            : earlier.Any(other => other.Expression.Columns.Any(rule.IsFor))
                ? "is read by an earlier expression, so state its own before that"
            : null;
        return problem is null
            ? rule
            : throw new ArgumentException($"Column {Wording.Quote(column)} {problem}.", nameof(column));
    }

    public bool IsFor(string name) => string.Equals(name.Trim(), Column.Trim(), StringComparison.OrdinalIgnoreCase);

    public override string ToString() =>
        Derives ? $"{Column} derived as {Text}" : $"{Column} not applicable where {Text}";
}
