using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Collects cells as codes, making a string only for each distinct one.</summary>
internal sealed class TextColumnBuilder(int capacity)
{
    private const int LongestQuicklyHashed = 12;

    private static readonly ulong HashSeed = (uint)string.GetHashCode("seed");

    private readonly List<string> _levels = [];

    // An open-addressed table of code + 1, because a Dictionary cannot look up a span on .NET 8.
    private int[] _table = new int[16];
    private int[] _codes = Arrays.Uninitialized<int>(capacity);
    private int _count;

    public void AddMissing() => Append(-1);

    /// <summary>Adds a cell, of which an empty one is missing.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(ReadOnlySpan<char> cell)
    {
        int code = cell.IsEmpty ? -1 : Find(cell) - 1;
        Append(code < 0 && !cell.IsEmpty ? AddLevel(cell) : code);
    }

    /// <summary>The cells exactly as they were added, with the levels in order of appearance.</summary>
    public CategoricalColumn BuildRaw(string name)
    {
        Array.Resize(ref _codes, _count);
        return new CategoricalColumn(name, _codes, [.. _levels]);
    }

    public CategoricalColumn Build(string name) => BuildRaw(name).Tidied();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(ReadOnlySpan<char> cell)
    {
        if (cell.Length > LongestQuicklyHashed)
        {
            return string.GetHashCode(cell);
        }

        // Fibonacci hashing, whose high bits are well mixed.
        ulong hash = HashSeed;
        foreach (char letter in cell)
        {
            hash = (hash ^ letter) * 0x9E3779B97F4A7C15;
        }

        return (int)(hash >> 33);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Find(ReadOnlySpan<char> cell)
    {
        int mask = _table.Length - 1;
        int slot = Hash(cell) & mask;
        while (_table[slot] != 0 && !cell.SequenceEqual(_levels[_table[slot] - 1]))
        {
            slot = (slot + 1) & mask;
        }

        return ref _table[slot];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int AddLevel(ReadOnlySpan<char> cell)
    {
        ref int entry = ref Find(cell);
        _levels.Add(cell.ToString());
        entry = _levels.Count;
        if (_levels.Count > _table.Length / 2)
        {
            GrowTable();
        }

        return _levels.Count - 1;
    }

    private void GrowTable()
    {
        _table = new int[_table.Length * 2];
        for (int code = 0; code < _levels.Count; code++)
        {
            Find(_levels[code]) = code + 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int code)
    {
        if (_count == _codes.Length)
        {
            Array.Resize(ref _codes, _count + (_count / 2) + 16);
        }

        _codes[_count++] = code;
    }
}
