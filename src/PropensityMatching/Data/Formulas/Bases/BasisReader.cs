namespace PropensityMatching;

/// <summary>Reads the arguments of ns(), bs(), rcs() and poly(), and places their knots at the fit.</summary>
internal sealed class BasisReader(ExpressionReader expressions)
{
    private const int Cubic = 3;
    private const int HighestDegree = 20;
    private const int DefaultRestrictedKnots = 5;

    /// <summary>ns() or bs(). Unless knots are stated, enough for df columns go at equally spaced quantiles.</summary>
    public ComputedVariable Spline(Syntax call)
    {
        bool isNatural = call.Symbol == "ns";
        Arguments arguments = isNatural
            ? new(call, expressions.Scanner, "x", "df", "knots", "Boundary.knots")
            : new(call, expressions.Scanner, "x", "df", "knots", "degree", "Boundary.knots");
        int degree = arguments.WholeNumber("degree", 1, HighestDegree) ?? Cubic;
        int columnsWithoutKnots = isNatural ? 1 : degree;
        int? columns = arguments.WholeNumber("df", columnsWithoutKnots, Basis.MostFunctions);
        Func<FormulaScope, double[]>? statedKnots = List(arguments, "knots");
        Func<FormulaScope, double[]>? statedBoundary = List(arguments, "Boundary.knots");
        if (columns is not null && statedKnots is not null)
        {
            throw arguments.Error(call, "takes 'df' or 'knots', not both.");
        }

        return Variable(call, arguments, (scope, sorted) =>
        {
            RequireDistinct(call, scope, sorted, 2);
            double[] boundary = statedBoundary is null ? [sorted[0], sorted[^1]] : [.. statedBoundary(scope).Order()];
            if (boundary is not [double lower, double upper] || !(lower < upper) || !double.IsFinite(upper - lower))
            {
                throw scope.Fault(call, [], "needs two different, finite boundary knots", "");
            }

            double[] within = Array.FindAll(sorted, value => value >= lower && value <= upper);
            double[] knots = statedKnots?.Invoke(scope) ?? Quantiles(within, columns - columnsWithoutKnots ?? 0);
            var splines = new BSplines(Inner(call, scope, knots, lower, upper), lower, upper, degree);
            return isNatural ? new NaturalSplines(splines) : splines;
        });
    }

    /// <summary>rcs(), whose second argument is the number of knots or a list of them.</summary>
    public ComputedVariable RestrictedCubic(Syntax call)
    {
        var arguments = new Arguments(call, expressions.Scanner, "x", "parms");
        int? count = arguments.Optional("parms") is null or { Kind: SyntaxKind.Number }
            ? arguments.WholeNumber("parms", 3, Basis.MostFunctions) ?? DefaultRestrictedKnots
            : null;
        Func<FormulaScope, double[]>? stated = List(arguments, "parms");
        return Variable(call, arguments, (scope, sorted) =>
        {
            double[] knots = count is null
                ? [.. stated!(scope).Distinct().Order()]
                : RestrictedCubicSplines.DefaultKnots(sorted, count.Value);
            return knots.Length is >= 3 and <= Basis.MostFunctions && knots.All(double.IsFinite)
                ? new RestrictedCubicSplines(knots)
                : throw scope.Fault(
                    call,
                    [],
                    $"has {knots.Length} different knots, and needs from 3 to {Basis.MostFunctions} finite ones",
                    "State them, as in rcs(x, c(1, 2, 5)), or use factor() for a column with few values.");
        });
    }

    public ComputedVariable Polynomial(Syntax call)
    {
        var arguments = new Arguments(call, expressions.Scanner, "x", "degree", "raw");
        int degree = arguments.WholeNumber("degree", 1, HighestDegree) ?? 1;
        bool isRaw = arguments.Flag("raw", byDefault: false);
        return Variable(call, arguments, (scope, sorted) =>
        {
            if (isRaw)
            {
                return Polynomials.Powers(degree);
            }

            RequireDistinct(call, scope, sorted, degree + 1);
            return Polynomials.Orthonormal(sorted, degree);
        });
    }

    private static double[] Quantiles(double[] sorted, int count) =>
        [.. Enumerable.Range(1, count).Select(index => Summaries.Quantile(sorted, index * (1.0 / (count + 1))))];

    // A knot on a boundary, as when a quarter of the values are zero, adds no curve to the family.
    private static double[] Inner(Syntax call, FormulaScope scope, double[] knots, double lower, double upper) =>
        knots.Length <= Basis.MostFunctions && knots.All(knot => knot >= lower && knot <= upper)
            ? [.. knots.Where(knot => knot > lower && knot < upper).Order()]
            : throw scope.Fault(
                call,
                [],
                $"needs at most {Basis.MostFunctions} knots, all between the boundary knots, "
                + $"{NumericColumn.Format(lower)} and {NumericColumn.Format(upper)}",
                "Move the knots, or state Boundary.knots.");

    private static void RequireDistinct(Syntax call, FormulaScope scope, double[] values, int fewest)
    {
        int count = values.Distinct().Take(fewest).Count();
        if (count < fewest)
        {
            throw scope.Fault(
                call, [], $"needs {fewest} different values, and has {count}", "Simplify the term or remove it.");
        }
    }

    private Func<FormulaScope, double[]>? List(Arguments arguments, string parameter) =>
        arguments.Optional(parameter) is Syntax given ? new NumberLists(expressions).Read(given) : null;

    private ComputedVariable Variable(Syntax call, Arguments arguments, Func<FormulaScope, double[], Basis> fit) =>
        new(call, arguments.Required("x"), expressions.Read(arguments.Required("x")), fit);
}
