using System.Globalization;

namespace PropensityMatching.Simulations;

/// <summary>The share of a method's fits that gave a warning.</summary>
internal sealed record WarningShare(string Code, double Share)
{
    public static WarningShare[] Among(Finding[] fits) =>
    [
        .. from fit in fits
           from code in fit.Warnings.Select(warning => warning.Code).Distinct()
           group fit by code.ToString() into warned
           orderby warned.Count() descending, warned.Key
           select new WarningShare(warned.Key, (double)warned.Count() / fits.Length),
    ];

    public static WarningShare Parse(string text)
    {
        string[] parts = text.Split('=');
        return new WarningShare(parts[0], double.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    public override string ToString() => $"{Code}={Share:G4}";
}
