using System.Globalization;

namespace PropensityMatching;

/// <summary>Dates in formulas. A date counts as its days since 1970, as in R, and a duration as its days.</summary>
internal sealed class DateTerms(ExpressionReader expressions)
{
    private static readonly string[] Formats =
        ["yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm", "yyyy-MM-ddTHH:mm:ss"];

    public static bool IsDateColumn(Syntax syntax, StudyData data) =>
        syntax.Kind == SyntaxKind.Column && data.GetColumn(syntax.Symbol) is NumericColumn { Kind: NumberKind.Date };

    /// <summary>A date in quotes, or a column that must hold dates, or else any expression.</summary>
    public FormulaExpression Read(Syntax syntax)
    {
        if (syntax.Kind == SyntaxKind.Column)
        {
            return FormulaExpression.Of(scope => scope.Data.GetDates(syntax.Symbol, role: null));
        }

        if (syntax.Kind != SyntaxKind.Text)
        {
            return expressions.Read(syntax);
        }

        return DateTime.TryParseExact(syntax.Symbol, Formats, CultureInfo.InvariantCulture, default, out DateTime date)
            ? FormulaExpression.Constant(Days.Of(date))
            : throw expressions.Scanner.Error(
                syntax.Position,
                $"{syntax.Label} is not a date such as \"2020-01-31\". Other text is compared by ==, != or %in%.");
    }

    /// <summary>left − right. Between two dates it is rounded, so that equal spans are equal.</summary>
    public FormulaExpression Subtraction(Syntax left, Syntax right)
    {
        FormulaExpression end = expressions.Read(left);
        FormulaExpression start = expressions.Read(right);
        return new FormulaExpression(scope =>
        {
            bool areDates = IsDateColumn(left, scope.Data) && IsDateColumn(right, scope.Data);
            return start.Combine(end, areDates ? Days.Between : (from, to) => to - from).Bind(scope);
        });
    }

    /// <summary>difftime(), in days unless other units are stated.</summary>
    public FormulaExpression Difference(Syntax call)
    {
        var arguments = new Arguments(call, expressions.Scanner, "time1", "time2", "units");
        Syntax? units = arguments.Optional("units");
        double unitsInDay = units?.Label switch
        {
            "\"secs\"" => 24 * 60 * 60,
            "\"mins\"" => 24 * 60,
            "\"hours\"" => 24,
            "\"days\"" or null => 1,
            "\"weeks\"" => 1.0 / 7,
            _ => throw arguments.Error(units!, "takes the units \"secs\", \"mins\", \"hours\", \"days\" or \"weeks\"."),
        };
        return Read(arguments.Required("time2"))
            .Combine(Read(arguments.Required("time1")), (start, end) => Days.Between(start, end) * unitsInDay);
    }
}
