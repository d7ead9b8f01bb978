using System.Collections.Concurrent;

namespace PropensityMatching;

/// <summary>Finds a column by name: exactly, or else ignoring case and padding if that leaves only one.</summary>
internal sealed class ColumnIndex(string[] names)
{
    private const int LongestComparedName = 100;

    // A filter asks for the same names once for each row.
    private readonly ConcurrentDictionary<string, int> _found = new(StringComparer.Ordinal);

    public IReadOnlyList<string> Names { get; } = Array.AsReadOnly(names);

    public int Find(string name) => _found.TryGetValue(name, out int index) ? index : _found[name] = Search(name);

    private int Search(string name)
    {
        int[] matches = Matching(other => other == name);
        if (matches.Length == 0)
        {
            matches = Matching(other => other.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        }

        return matches.Length switch
        {
            1 => matches[0],
            0 => throw new StudyDataException($"There is no column {Wording.Quote(name)}. {Suggest(name)}", name),
            _ => throw new StudyDataException(
                $"The name {Wording.Quote(name)} fits more than one column: those at positions "
                + $"{Wording.List(matches.Select(index => Wording.Count(index + 1)))}. Give each its own name.",
                name),
        };
    }

    private int[] Matching(Func<string, bool> fits)
    {
        List<int> matches = [];
        for (int i = 0; i < names.Length; i++)
        {
            if (fits(names[i]))
            {
                matches.Add(i);
            }
        }

        return [.. matches];
    }

    private string Suggest(string name)
    {
        if (names.Length == 0)
        {
            return "The data have no columns.";
        }

        string nearest = names.MinBy(other => Distance(name, other))!;
        bool isClose = Distance(name, nearest) <= Math.Max(name.Length, nearest.Length) / 2;
        return isClose
            ? $"Did you mean {Wording.Quote(nearest)}?"
            : $"The columns are {Wording.List(names.Select(Wording.Quote), shown: 20)}.";
    }

    // Edits between two names, ignoring case. Swapping two neighbours, the commonest slip, counts as one.
    private static int Distance(string first, string second)
    {
        string left = first[..Math.Min(first.Length, LongestComparedName)].ToUpperInvariant();
        string right = second[..Math.Min(second.Length, LongestComparedName)].ToUpperInvariant();
        int[,] edits = new int[left.Length + 1, right.Length + 1];
        for (int i = 0; i <= left.Length; i++)
        {
            for (int j = 0; j <= right.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int replaced = edits[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(replaced, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[left.Length, right.Length];
    }
}
