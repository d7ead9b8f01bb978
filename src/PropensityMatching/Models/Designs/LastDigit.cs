using System.Globalization;

namespace PropensityMatching;

/// <summary>How finely a column was recorded.</summary>
internal static class LastDigit
{
    private const int MostSampled = 500;
    private const int DigitsOfSingle = 9;
    private const double StepOfSingle = 1.0 / (1 << 23);

    /// <summary>The unit of the last digit of its largest values; null for whole numbers, which are exact.</summary>
    public static double? Of(double[] values)
    {
        double[] fractional = [.. values.Where(value => !double.IsInteger(value)).Take(MostSampled)];
        if (fractional.Length == 0)
        {
            return null;
        }

        double largest = fractional.Max(Math.Abs);
        int digits = fractional.Max(SignificantDigits);
        double decimalUnit = Math.Pow(10, Math.Floor(Math.Log10(largest)) - digits + 1);

        // Stata, for one, stores numbers in single precision.
        bool mayBeSingle = digits <= DigitsOfSingle || Array.TrueForAll(fractional, value => (float)value == value);
        return mayBeSingle ? Math.Max(decimalUnit, largest * StepOfSingle) : decimalUnit;
    }

    private static int SignificantDigits(double value)
    {
        string mantissa = Math.Abs(value).ToString("R", CultureInfo.InvariantCulture).Split('E')[0];
        return mantissa.Replace(".", "").TrimStart('0').Length;
    }
}
