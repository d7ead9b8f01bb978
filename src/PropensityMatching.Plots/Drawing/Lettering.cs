using System.Globalization;
using ScottPlot;
using SkiaSharp;

namespace PropensityMatching;

/// <summary>
/// The typeface of one plot. Skia draws no text at all on a machine without fonts, and drops from an SVG any
/// character that its typeface lacks, so the package carries a typeface and checks names against it.
/// </summary>
internal sealed class Lettering
{
    public const float TextSize = 13;

    private const string Ellipsis = "…";
    private const int MostCharacters = 200;

    private static readonly SKTypeface Bundled = LoadBundled();
    private static readonly bool MachineHasFonts = SKTypeface.Default.GlyphCount > 0;

    private readonly SKTypeface _typeface;

    /// <summary>Takes the bundled typeface, or an installed one if the names need it.</summary>
    public Lettering(IEnumerable<string> names)
    {
        string needed = $"{Display.OnOneLine(string.Concat(names))}Az09{Ellipsis}";
        _typeface = SKFontManager.Default.FontFamilies
            .Order(StringComparer.Ordinal)
            .Select(SKFontManager.Default.MatchFamily)
            .Prepend(Bundled)
            .FirstOrDefault(typeface => typeface?.ContainsGlyphs(needed) == true) ?? Bundled;
    }

    public string Family => _typeface.FamilyName;

    /// <summary>Gives a label this typeface, unless the caller has restyled it with one of the machine's.</summary>
    public void Apply(LabelStyle label)
    {
        if (label.Font is null || label.Font == _typeface)
        {
            bool isRestyled = label.FontName != Family || label.Bold || label.Italic;
            label.Font = isRestyled && MachineHasFonts ? null : _typeface;
        }
    }

    public float WidthOf(string text)
    {
        using var font = new SKFont(_typeface, TextSize) { Subpixel = true };
        return font.MeasureText(text);
    }

    /// <summary>A name on one line. The middle gives way, since levels of one column differ at their ends.</summary>
    public string Shorten(string name, float width)
    {
        string[] letters = Letters(name);
        return Fits(letters, width)
            ? string.Concat(letters)
            : string.Concat([.. Start(letters, width / 2), Ellipsis, .. End(letters, (width / 2) - TextSize)]);
    }

    /// <summary>A name on one line or two, without its middle if two are too few.</summary>
    public string Wrap(string name, float width)
    {
        string[] letters = Letters(name);
        string[] start = Start(letters, width);
        if (start.Length == letters.Length)
        {
            return string.Concat(letters);
        }

        int afterWord = Array.FindLastIndex(start, letter => letter is " " or "_") + 1;
        int split = Fits(letters[afterWord..], width) ? afterWord : start.Length;
        string[] rest = Fits(letters[split..], width)
            ? letters[split..]
            : [Ellipsis, .. End(letters, width - TextSize)];
        return $"{string.Concat(letters[..split]).TrimEnd()}\n{string.Concat(rest)}";
    }

    private static SKTypeface LoadBundled() =>
        SKTypeface.FromStream(typeof(Lettering).Assembly.GetManifestResourceStream("DejaVuSans.ttf"));

    private string[] Letters(string name) => [.. Display.OnOneLine(name).EnumerateRunes().Select(rune =>
        _typeface.ContainsGlyph(rune.Value)
            ? rune.ToString()
            : string.Create(CultureInfo.InvariantCulture, $"<U+{rune.Value:X4}>"))];

    private bool Fits(string[] letters, float width) => Start(letters, width).Length == letters.Length;

    private string[] Start(IEnumerable<string> letters, float width)
    {
        using var font = new SKFont(_typeface, TextSize) { Subpixel = true };
        float used = 0;
        return [.. letters.Take(MostCharacters).TakeWhile(letter => (used += font.MeasureText(letter)) <= width)];
    }

    private IEnumerable<string> End(string[] letters, float width) =>
        Enumerable.Reverse(Start(Enumerable.Reverse(letters), width));
}
