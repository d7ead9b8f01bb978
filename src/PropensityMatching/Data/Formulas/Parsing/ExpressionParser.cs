namespace PropensityMatching;

/// <summary>Parses a function's arguments with R's precedence. Each method binds more tightly than the last.</summary>
internal sealed class ExpressionParser(FormulaScanner scanner)
{
    // Evaluation recurses once for each operand of a long sum.
    private const int MostOperands = 500;

    private int _operands = 1;

    /// <summary>Parses a call whose name, at <paramref name="start"/>, and "(" have been read.</summary>
    public Syntax Call(string function, int start) => Syntax.Call(function, start, scanner.Enclosed(ArgumentList));

    private Syntax[] ArgumentList()
    {
        List<Syntax> arguments = [Argument()];
        while (scanner.Accept(","))
        {
            arguments.Add(Argument());
        }

        return [.. arguments];
    }

    private Syntax Argument()
    {
        Syntax first = Or();
        bool isName = first.Kind == SyntaxKind.Column && scanner.Accept("=");
        return isName ? Or() with { ArgumentName = first.Symbol } : first;
    }

    private Syntax Or() => Chain(And, "|");

    private Syntax And() => Chain(Not, "&");

    private Syntax Not()
    {
        int start = scanner.Position;
        return scanner.Accept("!") ? Syntax.Unary("!", start, scanner.Nested(Not)) : Comparison();
    }

    private Syntax Comparison()
    {
        Syntax left = Sum();
        return scanner.AcceptAny("<=", ">=", "==", "!=", "<", ">") is string symbol
            ? Syntax.Binary(left, symbol, Sum())
            : left;
    }

    private Syntax Sum() => Chain(Product, "+", "-");

    private Syntax Product() => Chain(Membership, "*", "/");

    private Syntax Membership() => Chain(Signed, "%in%");

    private Syntax Signed()
    {
        int start = scanner.Position;
        if (scanner.Accept("-"))
        {
            return Syntax.Unary("-", start, scanner.Nested(Signed));
        }

        Syntax operand = Operand();
        return scanner.Accept("^") ? Syntax.Binary(operand, "^", scanner.Nested(Signed)) : operand;
    }

    private Syntax Operand()
    {
        int start = scanner.Position;
        if (scanner.Accept("("))
        {
            return Syntax.Unary("(", start, scanner.Enclosed(Or));
        }

        if (scanner.ReadNumber() is double number)
        {
            return new Syntax(SyntaxKind.Number, "", start, NumericColumn.Format(number), []) { Number = number };
        }

        if (scanner.ReadText() is string text)
        {
            string escaped = text.Replace("\\", "\\\\").Replace("\"", "\\\"");
            return new Syntax(SyntaxKind.Text, text, start, $"\"{escaped}\"", []);
        }

        bool isBackQuoted = scanner.IsAt('`');
        string name = scanner.ReadName("a column, a number or '('");
        if (!isBackQuoted && name is "TRUE" or "FALSE")
        {
            return new Syntax(SyntaxKind.Flag, name, start, name, []) { Number = name == "TRUE" ? 1 : 0 };
        }

        return scanner.Accept("(") ? Call(name, start) : Syntax.Column(name, start);
    }

    // Operands joined from the left by operators of one precedence.
    private Syntax Chain(Func<Syntax> operand, params string[] symbols)
    {
        Syntax chain = operand();
        while (scanner.AcceptAny(symbols) is string symbol)
        {
            _operands++;
            if (_operands > MostOperands)
            {
                throw scanner.Error(scanner.Position, $"one term has more than {MostOperands} operands.");
            }

            chain = Syntax.Binary(chain, symbol, operand());
        }

        return chain;
    }
}
