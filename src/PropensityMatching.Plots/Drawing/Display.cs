using System.Globalization;

namespace PropensityMatching;

/// <summary>Numbers and names as plots and reports show them: as in a result's text, in every culture.</summary>
internal static class Display
{
    /// <summary>Four significant digits.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        double.NaN => "NA",
        double.PositiveInfinity => value > 0 ? "Inf" : "-Inf",
        0 => "0",
        < 1e-4 or >= 1e9 => value.ToString("0.000e0", CultureInfo.InvariantCulture),
        double size => Fixed(value, Math.Max(0, 3 - (int)Math.Floor(Math.Log10(size)))),
    };

    // Adding zero turns a negative zero positive.
    public static string Fixed(double value, int decimals) => double.IsFinite(value)
        ? (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture)
        : Number(value);

    /// <summary>A tick or a setting, without trailing zeros or the noise of floating-point sums.</summary>
    public static string Plain(double value) => (value + 0.0).ToString("G10", CultureInfo.InvariantCulture);

    /// <summary>A round number in few characters, however large it is.</summary>
    public static string Brief(double value) => (value + 0.0).ToString("G5", CultureInfo.InvariantCulture);

    public static string Count(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Percent(double share) => $"{Plain(100 * share)}%";

    public static string PValue(double value) => double.IsNaN(value) ? "" : value < 0.001 ? "<0.001" : Fixed(value, 3);

    public static string Acronym(Estimand estimand) => estimand.ToString().ToUpperInvariant();

    /// <summary>"95%", or "one-sided 95%".</summary>
    public static string Level(AnalysisMethods methods) =>
        (methods.Alternative == Alternative.TwoSided ? "" : "one-sided ") + Percent(methods.ConfidenceLevel);

    public static string TreatedArm(AdjustedSample sample) => $"Treated ({sample.Treatment} = {sample.Treated.Value})";

    public static string ControlArm(AdjustedSample sample) => $"Control ({sample.Treatment} = {sample.Control.Value})";

    public static string Denominator(BalanceDenominator denominator) => denominator switch
    {
        BalanceDenominator.Treated => "treated SD",
        BalanceDenominator.Control => "control SD",
        BalanceDenominator.WholeSample => "whole-sample SD",
        _ => "pooled SD",
    };
}
