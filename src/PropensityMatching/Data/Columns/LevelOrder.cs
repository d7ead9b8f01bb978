namespace PropensityMatching;

/// <summary>
/// Orders levels as R does in an English locale, whatever the machine's culture: punctuation, digits, then letters,
/// with case and accents only breaking ties. The first level is a factor's reference.
/// </summary>
internal static class LevelOrder
{
    private const string Ascending = "\t\n _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz";
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüýÿ";
    private const string Unaccented = "aaaaaaceeeeiiiinoooooouuuuyy";

    private static readonly int[] LatinRanks = RankAllLatin();

    public static int Compare(string left, string right)
    {
        int common = left.AsSpan().CommonPrefixLength(right);
        int shorter = Math.Min(left.Length, right.Length);
        for (int i = common; i < shorter; i++)
        {
            int difference = Rank(left[i]) - Rank(right[i]);
            if (difference != 0)
            {
                return difference;
            }
        }

        if (left.Length != right.Length || common == shorter)
        {
            return left.Length - right.Length;
        }

        int byAccent = string.Compare(left, right, StringComparison.OrdinalIgnoreCase);
        return byAccent != 0 ? byAccent : right[common] - left[common];
    }

    private static int Rank(char letter) =>
        letter < LatinRanks.Length ? LatinRanks[letter] : Ascending.Length + char.ToLowerInvariant(letter);

    private static int[] RankAllLatin()
    {
        int[] ranks = new int[256];
        for (int code = 0; code < ranks.Length; code++)
        {
            ranks[code] = RankLatin((char)code);
        }

        return ranks;
    }

    private static int RankLatin(char letter)
    {
        char lower = char.ToLowerInvariant(letter);
        int accented = Accented.IndexOf(lower);
        int rank = Ascending.IndexOf(accented < 0 ? lower : Unaccented[accented]);
        return rank >= 0 ? rank : Ascending.Length + lower;
    }
}
