using MathNet.Numerics.Statistics;

namespace PropensityMatching;

/// <summary>scale(), mean(), median() and sd(). Each is fixed at the fit, from the values present.</summary>
internal sealed class Summaries(ExpressionReader expressions)
{
    /// <summary>R's default quantile, which interpolates between the order statistics. NaN if there are none.</summary>
    public static double Quantile(double[] sorted, double probability) =>
        SortedArrayStatistics.QuantileCustom(sorted, probability, QuantileDefinition.R7);

    public static void RequireMissingRemoved(Arguments arguments)
    {
        if (!arguments.Flag("na.rm", byDefault: true))
        {
            throw arguments.Error(arguments.Required("na.rm"), "always leaves out missing values.");
        }
    }

    public FormulaExpression Read(Syntax call)
    {
        var arguments = new Arguments(call, expressions.Scanner, "x", "na.rm");
        RequireMissingRemoved(arguments);
        FormulaExpression input = expressions.Read(arguments.Required("x"));
        Func<double[], double> summarize = call.Symbol switch
        {
            "mean" => Mean,
            "median" => sorted => Quantile(sorted, 0.5),
            _ => sorted => SpreadAbout(Mean(sorted), sorted),
        };
        return new FormulaExpression(scope =>
        {
            double summary = scope.Learn(call, () => summarize(input.Sorted(scope)));
            return _ => summary;
        });
    }

    /// <summary>(x − center) / scale, where each setting is TRUE, FALSE or a number.</summary>
    public FormulaExpression Scale(Syntax call)
    {
        var arguments = new Arguments(call, expressions.Scanner, "x", "center", "scale");
        FormulaExpression input = expressions.Read(arguments.Required("x"));
        double? statedCentre = Stated(arguments, "center", ifFalse: 0);
        double? statedSpread = Stated(arguments, "scale", ifFalse: 1);
        return new FormulaExpression(scope =>
        {
            Standardization fitted = scope.Learn(call, () =>
            {
                double[] sorted = input.Sorted(scope);
                double centre = statedCentre ?? Mean(sorted);
                double spread = statedSpread ?? SpreadAbout(centre, sorted);

                // A constant becomes a column of zeros, which the model drops by name.
                return new Standardization(centre, statedSpread is null && !(spread > 0) ? 0 : 1 / spread);
            });
            Func<int, double> valueAt = input.Bind(scope);
            return row => (valueAt(row) - fitted.Centre) * fitted.Scale;
        });
    }

    private static double? Stated(Arguments arguments, string parameter, double ifFalse) =>
        arguments.Optional(parameter) is Syntax given && NumberLists.Literal(given) is double number
            ? number
            : arguments.Flag(parameter, byDefault: true) ? null : ifFalse;

    private static double Mean(double[] values) => ArrayStatistics.Mean(values);

    // In units of a power of two near the largest deviation, so that no square overflows and no digit changes.
    private static double SpreadAbout(double centre, double[] values)
    {
        double largest = values.Select(value => Math.Abs(value - centre)).DefaultIfEmpty().Max();
        double unit = double.IsNormal(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        double Square(double value) => (value - centre) / unit * ((value - centre) / unit);
        return unit * Math.Sqrt(values.Sum(Square) / (values.Length - 1));
    }
}
