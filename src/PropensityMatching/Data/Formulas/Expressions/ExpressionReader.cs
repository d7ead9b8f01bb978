namespace PropensityMatching;

/// <summary>Gives meaning to the operators and functions that yield one number for each row.</summary>
internal sealed class ExpressionReader(FormulaScanner scanner)
{
    private const string KnownFunctions =
        "I, factor, relevel, cut, ns, bs, rcs, poly, scale, log, log1p, log2, log10, exp, sqrt, abs, floor, ceiling, "
        + "pmin, pmax, is.na, ifelse, mean, median, sd, as.numeric, as.Date or difftime";

    public FormulaScanner Scanner => scanner;

    public FormulaExpression Read(Syntax syntax) => syntax.Kind switch
    {
        SyntaxKind.Column => FormulaExpression.Of(scope => scope.NumbersOf(syntax, "input to arithmetic in a formula")),
        SyntaxKind.Number or SyntaxKind.Flag => FormulaExpression.Constant(syntax.Number),
        SyntaxKind.Operator => syntax.Operands is [Syntax only] ? Unary(syntax.Symbol, Read(only)) : Binary(syntax),
        SyntaxKind.Call => Call(syntax),
        _ => throw scanner.Error(
            syntax.Position,
            "text can only be compared with a column, as in I(sex == \"F\"). Put an unusual column name in back "
            + "quotes."),
    };

    // The quotient undoes the rounding of 1 + x, which would lose the digits of a small x.
    private static double LogOnePlus(double value)
    {
        double sum = 1 + value;
        return sum == 1 ? value : Math.Log(sum) * (value / (sum - 1));
    }

    private static double Power(double value, double exponent) =>
        exponent == 2 ? value * value : Math.Pow(value, exponent);

    // As in R, false & missing is false, and true | missing is true.
    private static double And(double left, double right) =>
        left == 0 || right == 0 ? 0 : double.IsNaN(left) || double.IsNaN(right) ? double.NaN : 1;

    private static double Or(double left, double right) => Not(And(Not(left), Not(right)));

    private static double Not(double value) => double.IsNaN(value) ? value : value == 0 ? 1 : 0;

    private static FormulaExpression Unary(string symbol, FormulaExpression operand) => symbol switch
    {
        "-" => operand.Apply(value => -value),
        "!" => operand.Apply(Not).AsLogical(),
        _ => operand,
    };

    private FormulaExpression Binary(Syntax syntax)
    {
        FormulaExpression Of(Func<double, double, double> operation) =>
            Read(syntax.Operands[0]).Combine(Read(syntax.Operands[1]), operation);

        return syntax.Symbol switch
        {
            "+" => Of((left, right) => left + right),
            "-" => new DateTerms(this).Subtraction(syntax.Operands[0], syntax.Operands[1]),
            "*" => Of((left, right) => left * right),
            "/" => Of((left, right) => left / right),
            "^" => Of(Power),
            "&" => Of(And).AsLogical(),
            "|" => Of(Or).AsLogical(),
            _ => new Comparisons(this).Read(syntax).AsLogical(),
        };
    }

    private FormulaExpression Call(Syntax call)
    {
        Syntax Only() => new Arguments(call, scanner, "x").Required("x");

        return call.Symbol switch
        {
            "I" => Read(Only()),
            "as.numeric" => Read(Only()) with { IsLogical = false },
            "as.Date" => new DateTerms(this).Read(Only()),
            "difftime" => new DateTerms(this).Difference(call),
            "log" => Logarithm(call),
            "log1p" => Read(Only()).Apply(LogOnePlus),
            "log2" => Read(Only()).Apply(Math.Log2),
            "log10" => Read(Only()).Apply(Math.Log10),
            "exp" => Read(Only()).Apply(Math.Exp),
            "sqrt" => Read(Only()).Apply(Math.Sqrt),
            "abs" => Read(Only()).Apply(Math.Abs),
            "floor" => Read(Only()).Apply(Math.Floor),
            "ceiling" => Read(Only()).Apply(Math.Ceiling),
            "pmin" => Extreme(call, Math.Min),
            "pmax" => Extreme(call, Math.Max),
            "is.na" => IsMissing(Only()).AsLogical(),
            "ifelse" => Choice(call),
            "scale" => new Summaries(this).Scale(call),
            "mean" or "median" or "sd" => new Summaries(this).Read(call),
            "factor" or "as.factor" or "relevel" or "cut" or "ns" or "bs" or "rcs" or "poly" =>
                throw scanner.Error(call.Position, $"{call.Symbol}() cannot be used inside another function."),
            "c" or "seq" or "quantile" =>
                throw scanner.Error(call.Position, $"{call.Symbol}() gives knots or breaks, not a value for each row."),
            _ => throw scanner.Error(
                call.Position,
                $"{Wording.Quote(call.Symbol)} is not a known function. Use {KnownFunctions}, or add the values with "
                + "StudyData.WithColumn."),
        };
    }

    private FormulaExpression Logarithm(Syntax call)
    {
        var arguments = new Arguments(call, scanner, "x", "base");
        FormulaExpression input = Read(arguments.Required("x"));
        return arguments.Optional("base") is Syntax radix
            ? input.Combine(Read(radix), Math.Log)
            : input.Apply(Math.Log);
    }

    private FormulaExpression Extreme(Syntax call, Func<double, double, double> choose)
    {
        const int MostArguments = 50;
        bool hasNames = call.Operands.Any(argument => argument.ArgumentName is not null);
        return call.Operands.Length is < 2 or > MostArguments || hasNames
            ? throw scanner.Error(
                call.Position, $"{call.Symbol}() takes 2 to {MostArguments} values, as in {call.Symbol}(age, 80).")
            : call.Operands.Select(Read).Aggregate((first, second) => first.Combine(second, choose));
    }

    private FormulaExpression IsMissing(Syntax tested)
    {
        if (tested.Kind != SyntaxKind.Column)
        {
            return Read(tested).Apply(value => double.IsNaN(value) ? 1 : 0);
        }

        return new FormulaExpression(scope =>
        {
            Column column = scope.Data.GetColumn(tested.Symbol);
            return row => column.IsMissing(row) ? 1 : 0;
        });
    }

    private FormulaExpression Choice(Syntax call)
    {
        var arguments = new Arguments(call, scanner, "test", "yes", "no");
        FormulaExpression test = Read(arguments.Required("test"));
        FormulaExpression yes = Read(arguments.Required("yes"));
        FormulaExpression no = Read(arguments.Required("no"));
        return new FormulaExpression(scope =>
        {
            Func<int, double> holds = test.Bind(scope);
            Func<int, double> ifSo = yes.Bind(scope);
            Func<int, double> ifNot = no.Bind(scope);
            return row => holds(row) switch
            {
                double.NaN => double.NaN,
                0 => ifNot(row),
                _ => ifSo(row),
            };
        });
    }
}
