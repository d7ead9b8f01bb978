using System.Numerics;

namespace PropensityMatching;

/// <summary>
/// Expands a formula into its terms, by R's rules. A term is a set of variables, held as one bit for each. What R would
/// silently ignore, such as age^2, is refused.
/// </summary>
internal sealed class TermParser(string text)
{
    private const int MostTerms = 2000;
    private const int MostProducts = 1_000_000;

    private readonly FormulaScanner _scanner = new(text);
    private readonly List<FormulaVariable> _variables = [];
    private readonly Dictionary<string, int> _indexes = [];
    private long _products;

    /// <summary>The terms, main effects first, each with its variables in order of first mention.</summary>
    public FormulaVariable[][] Parse()
    {
        List<BigInteger> terms = Sum();
        return _scanner.AtEnd
            ? [.. terms.Where(term => !term.IsZero).Select(Variables).OrderBy(term => term.Length)]
            : throw _scanner.Unexpected("'+' or another operator");
    }

    private FormulaVariable[] Variables(BigInteger term)
    {
        List<FormulaVariable> variables = [];
        for (; !term.IsZero; term &= term - 1)
        {
            variables.Add(_variables[(int)BigInteger.TrailingZeroCount(term)]);
        }

        return [.. variables];
    }

    private List<BigInteger> Sum()
    {
        List<BigInteger> terms = [];
        string? symbol = _scanner.AcceptAny("+", "-") ?? "+";
        while (symbol is not null)
        {
            int start = _scanner.Position;
            List<BigInteger> next = Crossing();
            terms = symbol == "+" ? Limited(terms.Concat(next)) : Remove(terms, next, start);
            symbol = _scanner.AcceptAny("+", "-");
        }

        return terms;
    }

    private List<BigInteger> Remove(List<BigInteger> terms, List<BigInteger> removed, int start)
    {
        if (removed.Contains(BigInteger.Zero))
        {
            throw InterceptRemoved(start);
        }

        List<BigInteger> kept = [.. terms.Except(removed)];
        return kept.Count < terms.Count
            ? kept
            : throw _scanner.Error(start, "'-' removes a term, and this one is not there. To subtract, use I(a - b).");
    }

    private List<BigInteger> Crossing()
    {
        List<BigInteger> terms = Interaction();
        while (_scanner.Accept("*"))
        {
            List<BigInteger> next = Interaction();
            terms = Limited(terms.Concat(next).Concat(Interact(terms, next)));
        }

        return terms;
    }

    private List<BigInteger> Interaction()
    {
        List<BigInteger> terms = Power();
        while (_scanner.Accept(":"))
        {
            terms = Interact(terms, Power());
        }

        return terms;
    }

    private List<BigInteger> Power()
    {
        List<BigInteger> basis = Primary();
        if (!_scanner.Accept("^"))
        {
            return basis;
        }

        int start = _scanner.Position;
        if (_scanner.ReadNumber() is not double order || order < 1 || !double.IsInteger(order) || basis.Count < 2)
        {
            throw _scanner.Error(start, "'^' crosses terms, as in (a + b)^2. For a power, write I(x^2).");
        }

        List<BigInteger> terms = basis;
        for (int crossed = 1; crossed < Math.Min(order, basis.Count); crossed++)
        {
            terms = Interact(basis, terms);
        }

        return terms;
    }

    private List<BigInteger> Primary()
    {
        int start = _scanner.Position;
        if (_scanner.Accept("("))
        {
            return _scanner.Enclosed(Sum);
        }

        return _scanner.ReadNumber() switch
        {
            null => [Bit(Variable(start))],
            1 => [BigInteger.Zero],
            0 => throw InterceptRemoved(start),
            _ => throw _scanner.Error(start, "a number is not a term. Arithmetic goes inside I(), as in I(2 * x)."),
        };
    }

    private FormulaVariable Variable(int start)
    {
        string name = _scanner.ReadName("a column or '('");
        return _scanner.Accept("(")
            ? new VariableReader(_scanner).Read(new ExpressionParser(_scanner).Call(name, start))
            : new ColumnVariable(Syntax.Column(name, start));
    }

    private BigInteger Bit(FormulaVariable variable)
    {
        if (_indexes.TryAdd(variable.Identity, _variables.Count))
        {
            _variables.Add(variable);
        }

        return BigInteger.One << _indexes[variable.Identity];
    }

    private List<BigInteger> Interact(List<BigInteger> left, List<BigInteger> right)
    {
        if (left.Contains(BigInteger.Zero) || right.Contains(BigInteger.Zero))
        {
            throw _scanner.Error(_scanner.Position, "the intercept, 1, cannot be part of an interaction.");
        }

        if (left.Count == 1 && left.SequenceEqual(right))
        {
            throw _scanner.Error(_scanner.Position, "a term crossed with itself is unchanged. Write I(x^2).");
        }

        _products += (long)left.Count * right.Count;
        return _products <= MostProducts
            ? Limited(left.SelectMany(first => right.Select(second => first | second)))
            : throw TooManyTerms();
    }

    private List<BigInteger> Limited(IEnumerable<BigInteger> terms)
    {
        List<BigInteger> distinct = [.. terms.Distinct().Take(MostTerms + 1)];
        return distinct.Count <= MostTerms ? distinct : throw TooManyTerms();
    }

    private ArgumentException TooManyTerms() => _scanner.Error(
        _scanner.Position, $"it expands to too many terms. The limit is {MostTerms}.");

    private ArgumentException InterceptRemoved(int position) =>
        _scanner.Error(position, "the intercept cannot be removed with 0 or -1. Each model handles its own.");
}
