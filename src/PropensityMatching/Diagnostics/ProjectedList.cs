using System.Collections;

namespace PropensityMatching;

/// <summary>A read-only list whose items are made as they are read.</summary>
internal sealed class ProjectedList<T>(int count, Func<int, T> item) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] => item(Require.Between(index, 0, count - 1));

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, count).Select(item).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
