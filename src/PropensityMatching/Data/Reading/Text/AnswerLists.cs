namespace PropensityMatching;

/// <summary>Tells the answers to "tick all that apply", such as 1,2, from numbers with a decimal comma.</summary>
internal static class AnswerLists
{
    private const int LongestCode = 4;

    /// <summary>Whether the cells can only be lists, since one has three answers that are not thousands.</summary>
    public static bool MustBe(string[] levels) =>
        Split(levels) is { } lists && lists.Any(list => list.Length > 2 && list.Skip(1).Any(code => code.Length != 3));

    /// <summary>Whether the cells may well be lists, though they could be read as numbers.</summary>
    public static bool MayBe(string[] levels, NumberConvention convention)
    {
        if (convention.IsStated || Split(levels) is not { } lists)
        {
            return false;
        }

        // Quotes say nothing where every number has them, unless other numbers or the delimiter suggest points.
        bool isQuoted = convention.Quoting != Quoting.None
            && (convention.Quoting != Quoting.LikeTheRest || convention.Separator == '.');
        bool commasAreDecimals = convention.Separator == ',' && convention.Quoting != Quoting.AsText;
        if (isQuoted && !commasAreDecimals && lists.All(IsFromShortMenu))
        {
            return true;
        }

        // Each answer is also given alone. So it is on a scale in half points, which is no list.
        HashSet<string> alone = [.. levels];
        return lists.All(list => list.All(alone.Contains)) && !lists.All(list => list is [_, "5"]);
    }

    private static bool IsFromShortMenu(string[] list) =>
        list.All(code => code is [_] or ['1', _] or "77" or "88" or "98" or "99");

    // The cells with commas, if there are some and every cell is one or more different whole numbers.
    private static List<string[]>? Split(string[] levels)
    {
        if (!levels.Any(level => level.Contains(',')))
        {
            return null;
        }

        List<string[]> lists = [];
        foreach (string level in levels)
        {
            string[] codes = level.Split(',', StringSplitOptions.TrimEntries);
            if (!codes.All(IsCode) || codes.Distinct().Count() < codes.Length)
            {
                return null;
            }

            if (codes.Length > 1)
            {
                lists.Add(codes);
            }
        }

        return lists;
    }

    private static bool IsCode(string text) =>
        text.Length is > 0 and <= LongestCode && text is not ['0', _, ..] && text.All(char.IsAsciiDigit);
}
