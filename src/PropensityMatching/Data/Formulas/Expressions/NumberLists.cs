namespace PropensityMatching;

/// <summary>Reads knots and breaks: a number, c(), seq() or quantile(). They are evaluated only at the fit.</summary>
internal sealed class NumberLists(ExpressionReader expressions)
{
    private const int LongestSequence = 10_000;

    /// <summary>A number as written, with its sign; or null for anything else.</summary>
    public static double? Literal(Syntax syntax) => syntax switch
    {
        { Kind: SyntaxKind.Number } => syntax.Number,
        { Kind: SyntaxKind.Operator, Symbol: "-", Operands: [Syntax negated] } => -Literal(negated),
        _ => null,
    };

    /// <summary>Inf or -Inf, which only an item of c() can be, since elsewhere Inf may name a column.</summary>
    public static double? Infinity(Syntax item) => item switch
    {
        { Kind: SyntaxKind.Column, Symbol: "Inf" } => double.PositiveInfinity,
        { Kind: SyntaxKind.Operator, Symbol: "-", Operands: [Syntax negated] } => -Infinity(negated),
        _ => null,
    };

    public Func<FormulaScope, double[]> Read(Syntax syntax)
    {
        if (syntax.IsCallOf("c"))
        {
            Func<FormulaScope, double[]>[] items = Array.ConvertAll(
                syntax.Operands, item => Infinity(item) is double infinity ? _ => [infinity] : Read(item));
            return scope => [.. items.SelectMany(item => item(scope))];
        }

        if (syntax.IsCallOf("seq"))
        {
            double[] sequence = Sequence(syntax);
            return _ => sequence;
        }

        return syntax.IsCallOf("quantile") ? Quantiles(syntax) : Single(syntax);
    }

    private Func<FormulaScope, double[]> Single(Syntax syntax)
    {
        if (ColumnUse.VariesByRow(syntax))
        {
            throw expressions.Scanner.Error(
                syntax.Position, "numbers are needed here, as in c(40, 60), seq(20, 80, 10) or quantile(x, 0.5).");
        }

        FormulaExpression value = expressions.Read(syntax);
        return scope => [value.Bind(scope)(0)];
    }

    private double[] Sequence(Syntax call)
    {
        var arguments = new Arguments(call, expressions.Scanner, "from", "to", "by");
        double Number(string parameter) => Literal(arguments.Required(parameter))
            ?? throw arguments.Error(call, $"needs a number for '{parameter}'.");

        double from = Number("from");
        double to = Number("to");
        double step = arguments.Optional("by") is null ? 1 : Number("by");

        // The allowance keeps a last value that rounding puts just past the end.
        double steps = Math.Floor(((to - from) / step) + 1e-10);
        return step > 0 && steps is >= 0 and < LongestSequence
            ? [.. Enumerable.Range(0, (int)steps + 1).Select(index => Math.Min(to, from + (index * step)))]
            : throw arguments.Error(call, $"must rise from 'from' to 'to' in fewer than {LongestSequence} steps.");
    }

    private Func<FormulaScope, double[]> Quantiles(Syntax call)
    {
        var arguments = new Arguments(call, expressions.Scanner, "x", "probs", "na.rm");
        Summaries.RequireMissingRemoved(arguments);
        FormulaExpression input = expressions.Read(arguments.Required("x"));
        Func<FormulaScope, double[]> probabilities =
            arguments.Optional("probs") is Syntax given ? Read(given) : _ => [0, 0.25, 0.5, 0.75, 1];
        return scope =>
        {
            double[] sorted = input.Sorted(scope);
            return Array.ConvertAll(probabilities(scope), probability => probability is >= 0 and <= 1
                ? Summaries.Quantile(sorted, probability)
                : throw scope.Fault(call, [], "has a probability outside 0 to 1", "Write 0.25 for 25%."));
        };
    }
}
