namespace PropensityMatching;

/// <summary>Gives meaning to a call that stands in a term: a factor, a basis, or else arithmetic.</summary>
internal sealed class VariableReader(FormulaScanner scanner)
{
    private readonly ExpressionReader _expressions = new(scanner);

    public FormulaVariable Read(Syntax call) => call.Symbol switch
    {
        "factor" or "as.factor" or "cut" or "relevel" => Factor(call),
        "ns" or "bs" => new BasisReader(_expressions).Spline(call),
        "rcs" => new BasisReader(_expressions).RestrictedCubic(call),
        "poly" => new BasisReader(_expressions).Polynomial(call),
        _ => new ComputedVariable(call, call, _expressions.Read(call)),
    };

    // A missing input makes a missing level, but a value such as log(-1) is a fault.
    private static double[] ValuesOrMissing(FormulaScope scope, Syntax input, FormulaExpression expression)
    {
        double[] values = expression.Evaluate(scope);
        Column[] sources = [.. ColumnUse.NeedingValues(input).Select(scope.Data.GetColumn)];
        bool IsUndefined(int row) => !double.IsFinite(values[row]) && !sources.Any(source => source.IsMissing(row));
        int[] undefined = Array.TrueForAll(values, double.IsFinite) ? [] : [.. scope.Data.RowsWhere(IsUndefined)];
        return undefined.Length == 0 ? values : throw scope.Undefined(input, undefined);
    }

    private FactorVariable Factor(Syntax syntax) => syntax switch
    {
        { Kind: SyntaxKind.Call, Symbol: "relevel" } => Relevel(syntax),
        { Kind: SyntaxKind.Call, Symbol: "cut" } => Cut(syntax),
        { Kind: SyntaxKind.Call, Symbol: "factor" or "as.factor" } =>
            new FactorVariable(syntax, Levels(new Arguments(syntax, scanner, "x").Required("x"))),
        _ => new FactorVariable(syntax, Levels(syntax)),
    };

    private Func<FormulaScope, Column> Levels(Syntax input)
    {
        if (input.Kind == SyntaxKind.Column)
        {
            return scope => scope.Data.GetColumn(input.Symbol);
        }

        FormulaExpression expression = _expressions.Read(input);
        return scope => new NumericColumn(input.Label, ValuesOrMissing(scope, input, expression));
    }

    private FactorVariable Relevel(Syntax call)
    {
        var arguments = new Arguments(call, scanner, "x", "ref");
        Syntax reference = arguments.Required("ref");
        bool isPosition = reference is { Kind: SyntaxKind.Number, Number: >= 1 } && double.IsInteger(reference.Number);
        return isPosition || reference.Kind == SyntaxKind.Text
            ? Factor(arguments.Required("x")).Relevelled(call, reference)
            : throw arguments.Error(reference, "needs the reference level in quotes, as in relevel(race, \"white\").");
    }

    private FactorVariable Cut(Syntax call)
    {
        var arguments = new Arguments(call, scanner, "x", "breaks", "labels", "include.lowest", "right");
        Syntax input = arguments.Required("x");
        FormulaExpression expression = _expressions.Read(input);
        int? count = arguments.Required("breaks").Kind == SyntaxKind.Number
            ? arguments.WholeNumber("breaks", 2, Intervals.MostIntervals)
            : null;
        Func<FormulaScope, double[]> stated = new NumberLists(_expressions).Read(arguments.Required("breaks"));
        string[]? labels = Labels(arguments);
        bool includesEnd = arguments.Flag("include.lowest", byDefault: false);
        bool isClosedRight = arguments.Flag("right", byDefault: true);
        return new FactorVariable(call, scope =>
        {
            double[] values = ValuesOrMissing(scope, input, expression);
            double[] breaks =
                scope.Learn(call, () => count is null ? stated(scope) : Intervals.EqualBreaks(values, count.Value));
            var intervals = new Intervals(call, scope, breaks, labels, isClosedRight, includesEnd);
            return intervals.Classify(call, scope, values);
        });
    }

    private static string[]? Labels(Arguments arguments)
    {
        if (arguments.Optional("labels") is not Syntax list)
        {
            return null;
        }

        string[] labels = [.. list.Operands.Select(item => item.Symbol).Distinct()];
        bool isValid = list.IsCallOf("c")
            && list.Operands.All(item => item.Kind == SyntaxKind.Text)
            && labels.Length == list.Operands.Length;
        return isValid ? labels : throw arguments.Error(list, "needs different labels, as in c(\"young\", \"old\").");
    }
}
