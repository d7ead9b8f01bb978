namespace PropensityMatching;

/// <summary>Comparisons of numbers, and of a column with text or a date. Missing values stay missing.</summary>
internal sealed class Comparisons(ExpressionReader expressions)
{
    public FormulaExpression Read(Syntax comparison)
    {
        Syntax left = comparison.Operands[0].Bare;
        Syntax right = comparison.Operands[1].Bare;
        if (comparison.Symbol == "%in%")
        {
            return Membership(left, right);
        }

        bool hasText = left.Kind == SyntaxKind.Text || right.Kind == SyntaxKind.Text;
        if (!hasText)
        {
            FormulaExpression holds = OfNumbers(comparison.Symbol, expressions.Read(left), expressions.Read(right));
            return new FormulaExpression(scope =>
            {
                RefuseDateWithNumber(comparison, scope, left, right);
                RefuseDateWithNumber(comparison, scope, right, left);
                return holds.Bind(scope);
            });
        }

        if (comparison.Symbol is not ("==" or "!="))
        {
            var dates = new DateTerms(expressions);
            return OfNumbers(comparison.Symbol, dates.Read(left), dates.Read(right));
        }

        FormulaExpression isEqual = left.Kind == SyntaxKind.Text ? IsAmong(right, [left]) : IsAmong(left, [right]);
        return comparison.Symbol == "==" ? isEqual : isEqual.Apply(value => 1 - value);
    }

    private static FormulaExpression OfNumbers(string symbol, FormulaExpression left, FormulaExpression right)
    {
        Func<double, double, bool> holds = symbol switch
        {
            "<=" => (first, second) => first <= second,
            ">=" => (first, second) => first >= second,
            "==" => (first, second) => first == second,
            "!=" => (first, second) => first != second,
            "<" => (first, second) => first < second,
            _ => (first, second) => first > second,
        };
        return left.Combine(right, (first, second) =>
            double.IsNaN(first) || double.IsNaN(second) ? double.NaN : holds(first, second) ? 1 : 0);
    }

    // In admitted > 2015, or in admitted > 2015-01-31, the number would be taken for days since 1970.
    private static void RefuseDateWithNumber(Syntax comparison, FormulaScope scope, Syntax date, Syntax other)
    {
        static bool IsNumber(Syntax syntax) =>
            syntax.Kind == SyntaxKind.Number || (syntax.Kind == SyntaxKind.Operator && syntax.Operands.All(IsNumber));

        if (IsNumber(other) && DateTerms.IsDateColumn(date, scope.Data))
        {
            throw scope.Fault(comparison, [], "compares a date with a number", "Write a date as \"2020-01-31\".");
        }
    }

    private FormulaExpression Membership(Syntax tested, Syntax list)
    {
        Syntax[] items = list.IsCallOf("c") ? list.Operands : [list];
        if (items.Any(item => item.Kind == SyntaxKind.Text))
        {
            return IsAmong(tested, items);
        }

        FormulaExpression input = expressions.Read(tested);
        Func<FormulaScope, double[]> numbers = new NumberLists(expressions).Read(list);
        return new FormulaExpression(scope =>
        {
            double[] members = scope.Learn(list, () => numbers(scope));
            return input.Apply(value => double.IsNaN(value) ? value : members.Contains(value) ? 1 : 0).Bind(scope);
        });
    }

    private FormulaExpression IsAmong(Syntax column, Syntax[] texts)
    {
        if (column.Kind != SyntaxKind.Column || texts.Any(text => text.Kind != SyntaxKind.Text))
        {
            throw expressions.Scanner.Error(
                column.Position, "text can only be compared with a column, as in I(sex == \"F\").");
        }

        string[] wanted = Array.ConvertAll(texts, text => text.Symbol);
        return new FormulaExpression(scope =>
        {
            if (scope.IsFit)
            {
                RefuseMisspelt(scope.Data, column.Symbol, wanted);
            }

            var levels = LevelSet.Of(scope.Data.GetColumn(column.Symbol), out int[] codes);
            double[] isWanted = new double[levels.Count];
            foreach (int level in wanted.Select(levels.Find).Where(level => level >= 0))
            {
                isWanted[level] = 1;
            }

            return row => codes[row] < 0 ? double.NaN : isWanted[codes[row]];
        });
    }

    // Text that fits no cell would silently count as false. A subgroup may lack a level that the whole has.
    private static void RefuseMisspelt(StudyData data, string name, string[] wanted)
    {
        Column column = data.Unfiltered(name).Whole.GetColumn(name);
        var levels = LevelSet.Of(column, out _);
        string[] absent = Array.FindAll(wanted, text => levels.Find(text) < 0);
        if (absent.Length > 0)
        {
            throw data.Fault(
                column.Name,
                [],
                $"never has the value {Wording.List(absent.Select(Wording.Quote))}",
                $"Its values are {levels}. Correct the formula.");
        }
    }
}
