namespace PropensityMatching;

/// <summary>Parses the arithmetic inside I() and other functions, with R's precedence.</summary>
internal sealed class ExpressionParser(FormulaScanner scanner)
{
    // Evaluation recurses once for each operand of a long sum.
    private const int MostOperands = 500;

    private static readonly (string Symbol, Func<double, double, bool> Holds)[] Comparisons =
    [
        ("<=", (left, right) => left <= right),
        (">=", (left, right) => left >= right),
        ("==", (left, right) => left == right),
        ("!=", (left, right) => left != right),
        ("<", (left, right) => left < right),
        (">", (left, right) => left > right),
    ];

    private int _operands;

    /// <summary>Parses a call whose name, at <paramref name="start"/>, and "(" have been read.</summary>
    public FormulaExpression Call(string name, int start)
    {
        Func<double, double>? function = name switch
        {
            "I" => null,
            "log" => Math.Log,
            "log1p" => LogOnePlus,
            "log2" => Math.Log2,
            "log10" => Math.Log10,
            "exp" => Math.Exp,
            "sqrt" => Math.Sqrt,
            "abs" => Math.Abs,
            "factor" => throw scanner.Error(start, "factor() cannot be used inside another function."),
            _ => throw scanner.Error(
                start,
                $"{Wording.Quote(name)} is not a known function. Use I, factor, log, log1p, log2, log10, exp, sqrt or "
                + "abs, or add the values with StudyData.WithColumn."),
        };

        FormulaExpression argument = scanner.Enclosed(Comparison);
        string label = $"{name}({argument.Label})";
        return function is null ? argument with { Label = label } : argument.Apply(label, function);
    }

    // The quotient undoes the rounding of 1 + x, which would lose the digits of a small x.
    private static double LogOnePlus(double value)
    {
        double sum = 1 + value;
        return sum == 1 ? value : Math.Log(sum) * (value / (sum - 1));
    }

    private FormulaExpression Comparison()
    {
        FormulaExpression sum = Sum();
        foreach ((string symbol, Func<double, double, bool> holds) in Comparisons)
        {
            if (scanner.Accept(symbol))
            {
                double Compare(double left, double right) =>
                    double.IsNaN(left) || double.IsNaN(right) ? double.NaN : holds(left, right) ? 1 : 0;

                return sum.Combine($" {symbol} ", Sum(), Compare) with { IsLogical = true };
            }
        }

        return sum;
    }

    private FormulaExpression Sum()
    {
        FormulaExpression sum = Product();
        while (scanner.AcceptEither('+', '-') is char symbol)
        {
            sum = symbol == '+'
                ? sum.Combine(" + ", Product(), (left, right) => left + right)
                : sum.Combine(" - ", Product(), (left, right) => left - right);
        }

        return sum;
    }

    private FormulaExpression Product()
    {
        FormulaExpression product = Signed();
        while (scanner.AcceptEither('*', '/') is char symbol)
        {
            product = symbol == '*'
                ? product.Combine(" * ", Signed(), (left, right) => left * right)
                : product.Combine("/", Signed(), (left, right) => left / right);
        }

        return product;
    }

    private FormulaExpression Signed()
    {
        if (scanner.Accept("-"))
        {
            FormulaExpression negated = scanner.Nested(Signed);
            return negated.Apply("-" + negated.Label, value => -value);
        }

        FormulaExpression operand = Operand();
        return scanner.Accept("^") ? operand.Combine("^", scanner.Nested(Signed), Power) : operand;
    }

    private static double Power(double value, double exponent) =>
        exponent == 2 ? value * value : Math.Pow(value, exponent);

    private FormulaExpression Operand()
    {
        int start = scanner.Position;
        if (++_operands > MostOperands)
        {
            throw scanner.Error(start, $"one term has more than {MostOperands} operands.");
        }

        if (scanner.Accept("("))
        {
            FormulaExpression inner = scanner.Enclosed(Comparison);
            return inner with { Label = $"({inner.Label})" };
        }

        if (scanner.ReadNumber() is double number)
        {
            return FormulaExpression.Constant(number);
        }

        string name = scanner.ReadName("a column, a number or '('");
        return scanner.Accept("(")
            ? Call(name, start)
            : FormulaExpression.OfColumn(name) with { Label = FormulaScanner.Spell(name) };
    }
}
