namespace PropensityMatching;

/// <summary>Reads yes and no, in any mixture of their spellings.</summary>
internal static class FlagText
{
    /// <summary>1 for yes, true, their initials or 1; 0 for their opposites; otherwise NaN.</summary>
    public static double Parse(string cell) => (cell.Length > "false".Length ? "" : cell.ToUpperInvariant()) switch
    {
        "YES" or "Y" or "TRUE" or "T" or "1" or "1.0" => 1,
        "NO" or "N" or "FALSE" or "F" or "0" or "0.0" => 0,
        _ => double.NaN,
    };

    /// <summary>The value of each level, or null when they are not those of a flag.</summary>
    public static double[]? ParseAll(string[] levels)
    {
        if (levels.Any(level => double.IsNaN(Parse(level))))
        {
            return null;
        }

        // An initial without its opposite is more likely a sex, a region or a tissue.
        HashSet<string> words = [.. levels.Select(level => level.ToUpperInvariant())];
        bool isFlag = words.Overlaps(["YES", "NO", "TRUE", "FALSE"])
            || words.IsSupersetOf(["Y", "N"])
            || words.IsSupersetOf(["T", "F"]);
        return isFlag ? Array.ConvertAll(levels, Parse) : null;
    }
}
