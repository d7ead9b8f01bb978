using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Text, as an index into the distinct levels for each row, with −1 for missing.</summary>
internal sealed class CategoricalColumn(string name, int[] codes, string[] levels, TextDoubt? doubt = null)
    : Column(name)
{
    private readonly Lazy<bool> _hasMissing = new(() => codes.AsSpan().Contains(-1));

    public int[] Codes => codes;

    public string[] Levels => levels;

    /// <summary>Why this text may have been meant as numbers, or null when it is plainly categorical.</summary>
    public TextDoubt? Doubt => doubt;

    public override int Length => codes.Length;

    public override bool HasMissing => _hasMissing.Value;

    public override bool IsCategorical => true;

    /// <summary>Rewrites the codes in place: <paramref name="order"/>[i] becomes i, and any other missing.</summary>
    public static void Renumber(int[] codes, int[] order, int levelCount)
    {
        int[] newCode = new int[levelCount];
        Array.Fill(newCode, -1);
        for (int i = 0; i < order.Length; i++)
        {
            newCode[order[i]] = i;
        }

        foreach (ref int code in codes.AsSpan())
        {
            code = code < 0 ? -1 : newCode[code];
        }
    }

    public override bool IsMissing(int row) => codes[row] < 0;

    public override string? Text(int row) => codes[row] < 0 ? null : levels[codes[row]];

    public override CategoricalColumn AsCategories() => this;

    // Leaving out the rows with stray text makes a column numeric after all.
    public override Column Take(int[] rows) => doubt is null ? Subset(rows) : doubt.Reconsider(Subset(rows));

    /// <summary>The given rows as plain text, without the levels that no longer occur.</summary>
    public CategoricalColumn Subset(int[] rows) => Compacted(Gather(codes, rows));

    public CategoricalColumn WithoutUnusedLevels() => Compacted([.. codes]);

    public CategoricalColumn WithDoubt(TextDoubt? reason) => new(Name, codes, levels, reason);

    /// <summary>The same cells with one Unicode form for each level, and the levels in their usual order.</summary>
    public CategoricalColumn Tidied()
    {
        CategoricalColumn composed = levels.Any(UnicodeText.MayChange) ? Respell(UnicodeText.Compose) : this;
        string[] sorted = [.. composed.Levels];
        int[] order = new int[sorted.Length];
        for (int code = 0; code < order.Length; code++)
        {
            order[code] = code;
        }

        sorted.AsSpan().Sort(order.AsSpan(), LevelOrder.Compare);
        return composed.Reordered(order);
    }

    /// <summary>The same cells with the given levels first, in their order.</summary>
    public CategoricalColumn InOrderOf(string[] first)
    {
        IEnumerable<int> leading = first.Select(level => Array.IndexOf(levels, level)).Where(code => code >= 0);
        return Reordered([.. leading.Union(Enumerable.Range(0, levels.Length))]);
    }

    /// <summary>
    /// The cells with each level given new text, or null to make it missing. Levels that become equal are merged.
    /// </summary>
    public CategoricalColumn Respell(Func<string, string?> respell)
    {
        Dictionary<string, int> codeOf = [];
        List<string> kept = [];
        int[] newCode = new int[levels.Length];
        for (int code = 0; code < levels.Length; code++)
        {
            string? level = respell(levels[code]);
            if (level is not null && codeOf.TryAdd(level, kept.Count))
            {
                kept.Add(level);
            }

            newCode[code] = level is null ? -1 : codeOf[level];
        }

        return new CategoricalColumn(Name, Array.ConvertAll(codes, code => code < 0 ? -1 : newCode[code]), [.. kept]);
    }

    /// <summary>The cells with some levels made missing. It rewrites the codes, so they must not be shared.</summary>
    public CategoricalColumn Without(Predicate<string> isMissing)
    {
        List<int> kept = [];
        for (int code = 0; code < levels.Length; code++)
        {
            if (!isMissing(levels[code]))
            {
                kept.Add(code);
            }
        }

        Renumber(codes, [.. kept], levels.Length);
        return new CategoricalColumn(Name, codes, Gather(levels, [.. kept]));
    }

    /// <summary>For each row, the number that its level stands for.</summary>
    public double[] Expand(double[] numberOfLevel)
    {
        double[] numbers = Arrays.Uninitialized<double>(codes.Length);
        for (int row = 0; row < codes.Length; row++)
        {
            numbers[row] = codes[row] < 0 ? double.NaN : numberOfLevel[codes[row]];
        }

        return numbers;
    }

    /// <summary>The number of rows at each level.</summary>
    public int[] CountLevels() => CountLevels(codes);

    /// <summary>The rows of one level, or with null those that are missing.</summary>
    [MethodImpl(Lanes.Hot)]
    public int[] RowsOf(string? level)
    {
        int code = level is null ? -1 : Array.IndexOf(levels, level);
        int[] rows = new int[level is not null && code < 0 ? 0 : codes.AsSpan().Count(code)];
        for (int place = 0, next = 0; place < rows.Length; place++)
        {
            rows[place] = Array.IndexOf(codes, code, next);
            next = rows[place] + 1;
        }

        return rows;
    }

    // Takes over the array.
    private CategoricalColumn Compacted(int[] cells)
    {
        int[] counts = CountLevels(cells);
        int[] used = [.. Enumerable.Range(0, levels.Length).Where(level => counts[level] > 0)];
        Renumber(cells, used, levels.Length);
        return new CategoricalColumn(Name, cells, Gather(levels, used));
    }

    private CategoricalColumn Reordered(int[] order)
    {
        int[] renumbered = [.. codes];
        Renumber(renumbered, order, levels.Length);
        return new CategoricalColumn(Name, renumbered, Gather(levels, order));
    }

    private int[] CountLevels(int[] cells)
    {
        int[] counts = new int[levels.Length];
        foreach (int code in cells)
        {
            if (code >= 0)
            {
                counts[code]++;
            }
        }

        return counts;
    }
}
