using System.Collections.Concurrent;

namespace PropensityMatching;

/// <summary>What every subgroup of the same data would otherwise work out for itself. Threads may share it.</summary>
internal sealed class SharedValues
{
    private readonly ConcurrentDictionary<object, Lazy<object>> _values = [];

    public T Get<T>(object key, Func<T> make)
        where T : class => (T)_values.GetOrAdd(key, _ => new Lazy<object>(make)).Value;
}
