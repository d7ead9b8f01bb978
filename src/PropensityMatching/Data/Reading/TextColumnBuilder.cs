namespace PropensityMatching;

/// <summary>Collects cells as codes, making a string only for each distinct one.</summary>
internal sealed class TextColumnBuilder(int capacity)
{
    private readonly List<string> _levels = [];

    // An open-addressed table of code + 1, because a Dictionary cannot look up a span on .NET 8.
    private int[] _table = new int[16];
    private int[] _codes = Arrays.Uninitialized<int>(capacity);
    private int _count;

    public void AddMissing() => Append(-1);

    public void Add(ReadOnlySpan<char> cell)
    {
        ref int entry = ref Find(cell);
        if (entry == 0)
        {
            _levels.Add(cell.ToString());
            entry = _levels.Count;
        }

        Append(entry - 1);
        if (_levels.Count > _table.Length / 2)
        {
            _table = new int[_table.Length * 2];
            for (int code = 0; code < _levels.Count; code++)
            {
                Find(_levels[code]) = code + 1;
            }
        }
    }

    public CategoricalColumn Build(string name)
    {
        Array.Resize(ref _codes, _count);
        string[] levels = [.. _levels];
        int[] order = [.. Enumerable.Range(0, levels.Length)];
        levels.AsSpan().Sort(order.AsSpan(), LevelOrder.Compare);
        CategoricalColumn.Renumber(_codes, order, order.Length);
        return new CategoricalColumn(name, _codes, levels);
    }

    private ref int Find(ReadOnlySpan<char> cell)
    {
        int mask = _table.Length - 1;
        int slot = string.GetHashCode(cell) & mask;
        while (_table[slot] != 0 && !cell.SequenceEqual(_levels[_table[slot] - 1]))
        {
            slot = (slot + 1) & mask;
        }

        return ref _table[slot];
    }

    private void Append(int code)
    {
        if (_count == _codes.Length)
        {
            Array.Resize(ref _codes, _count + (_count / 2) + 16);
        }

        _codes[_count++] = code;
    }
}
