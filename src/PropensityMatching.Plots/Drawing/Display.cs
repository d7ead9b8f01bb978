using System.Globalization;
using System.Text;

namespace PropensityMatching;

/// <summary>Numbers and text as plots and reports show them: as in a result's text, in every culture.</summary>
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

    /// <summary>"p = 0.031", "p &lt; 0.001" or "not tested".</summary>
    public static string Test(double pValue) =>
        double.IsNaN(pValue) ? "not tested" : pValue < 0.001 ? "p < 0.001" : $"p = {Fixed(pValue, 3)}";

    /// <summary>A count, or a sum of weights or of times.</summary>
    public static string Amount(double sum) => Math.Abs(sum - Math.Round(sum)) < 1e-6 || sum >= 1000
        ? sum.ToString("N0", CultureInfo.InvariantCulture)
        : sum < 10 ? Number(sum) : Fixed(sum, 1);

    /// <summary>
    /// An estimate and its limits as a paper rounds them: to two digits of the interval's half-width.
    /// </summary>
    public static string Interval(Effect effect, int leastDecimals)
    {
        Func<double, string> rounded = RoundingOf(effect, leastDecimals, moreDigits: 0);
        return !(effect.Lower < effect.Upper)
            ? $"{rounded(effect.Estimate)} (no interval)"
            : $"{rounded(effect.Estimate)} ({rounded(effect.Lower)} to {rounded(effect.Upper)})";
    }

    /// <summary>One rounding for all of an effect's figures, with some more digits than a paper gives.</summary>
    public static Func<double, string> RoundingOf(Effect effect, int leastDecimals, int moreDigits)
    {
        double[] reaches = [effect.Estimate - effect.Lower, effect.Upper - effect.Estimate];
        double reach = reaches.Where(length => length > 0 && double.IsFinite(length))
            .DefaultIfEmpty(Math.Abs(effect.Estimate) / 10).Min();

        // Ratios have two decimals by custom, unless that hides the interval or the first digits of a small limit.
        double smallest = effect.Lower > 0 ? effect.Lower : effect.Estimate;
        double size = effect.IsRatio ? Math.Min(5 * reach, smallest) : reach;
        double wanted = size > 0 && double.IsFinite(size) ? 1 - Math.Floor(Math.Log10(size)) : 0;
        int decimals = (int)Math.Max(wanted + moreDigits, effect.IsRatio ? 2 + moreDigits : leastDecimals);
        return value => decimals > 8 || Math.Abs(value) >= 1e9 ? Number(value) : Fixed(value, decimals);
    }

    /// <summary>"95%", or "one-sided 95%".</summary>
    public static string Level(AnalysisMethods methods) =>
        (methods.Alternative == Alternative.TwoSided ? "" : "one-sided ") + Percent(methods.ConfidenceLevel);

    public static string Quote(string name) => $"“{name}”";

    /// <summary>One of the package's own phrases, with a capital.</summary>
    public static string Sentence(string phrase) => char.ToUpperInvariant(phrase[0]) + phrase[1..];

    /// <summary>Text with a space for each character that would break a line, or that XML does not allow.</summary>
    public static string OnOneLine(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));
}
