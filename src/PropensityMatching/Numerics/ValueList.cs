using System.Collections;

namespace PropensityMatching;

/// <summary>Makes the lists that results hold.</summary>
internal static class ValueList
{
    /// <summary>An immutable copy that is equal by value. Null, from a file that lacks the list, is empty.</summary>
    public static ValueList<T> Of<T>(IEnumerable<T>? items) => items as ValueList<T> ?? new(items ?? []);
}

/// <summary>An immutable list that is equal by its items, so that a record that holds it is equal by value.</summary>
internal sealed class ValueList<T>(IEnumerable<T> items) : IReadOnlyList<T>
{
    private readonly T[] _items = [.. items];

    public int Count => _items.Length;

    public T this[int index] =>
        (uint)index < (uint)_items.Length
            ? _items[index]
            : throw new ArgumentOutOfRangeException(nameof(index), index, $"The list has {Count} items.");

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) =>
        obj is ValueList<T> other && Enumerable.SequenceEqual(_items, other._items);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        foreach (T item in _items)
        {
            hash.Add(item);
        }

        return hash.ToHashCode();
    }

    public override string ToString() => $"[{string.Join(", ", _items)}]";
}
