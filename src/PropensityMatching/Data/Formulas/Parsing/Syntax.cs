namespace PropensityMatching;

/// <summary>A piece of a formula's variable as it was written, before it is given any meaning.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Symbol">The name of the column or function, the operator, or the text.</param>
/// <param name="Position">Where it starts in the formula.</param>
/// <param name="Label">The whole piece in R's spacing, which names model columns.</param>
/// <param name="Operands">Its operands or arguments.</param>
internal sealed record Syntax(SyntaxKind Kind, string Symbol, int Position, string Label, Syntax[] Operands)
{
    /// <summary>The value of a number or a flag.</summary>
    public double Number { get; init; }

    /// <summary>The name that it was given as an argument, as in df = 4.</summary>
    public string? ArgumentName { get; init; }

    /// <summary>The piece without any I() or parentheses around it.</summary>
    public Syntax Bare => this is { Symbol: "I" or "(", Operands: [{ ArgumentName: null } inner] } ? inner.Bare : this;

    public static Syntax Column(string name, int position) =>
        new(SyntaxKind.Column, name, position, FormulaScanner.Spell(name), []);

    public static Syntax Binary(Syntax left, string symbol, Syntax right)
    {
        string spaced = symbol is "/" or "^" ? symbol : $" {symbol} ";
        return new(SyntaxKind.Operator, symbol, left.Position, left.Label + spaced + right.Label, [left, right]);
    }

    public static Syntax Unary(string symbol, int position, Syntax operand)
    {
        string label = symbol == "(" ? $"({operand.Label})" : symbol + operand.Label;
        return new(SyntaxKind.Operator, symbol, position, label, [operand]);
    }

    public static Syntax Call(string function, int position, Syntax[] arguments)
    {
        IEnumerable<string> labels = arguments.Select(argument =>
            argument.ArgumentName is null ? argument.Label : $"{argument.ArgumentName} = {argument.Label}");
        return new(SyntaxKind.Call, function, position, $"{function}({string.Join(", ", labels)})", arguments);
    }

    public bool IsCallOf(string function) => Kind == SyntaxKind.Call && Symbol == function;
}
