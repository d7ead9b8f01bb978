namespace PropensityMatching;

/// <summary>
/// A part of a result that is made when first read, or a solver that the result keeps. It takes no part in the
/// result's equality, which rests on the values that the result reports.
/// </summary>
internal sealed class Deferred<T>(Func<T> make)
{
    // Lazy<T> would ask the trimmer for a constructor of T.
    private readonly Lazy<object?> _value = new(() => make());

    public T Value => (T)_value.Value!;

    public override bool Equals(object? obj) => obj is Deferred<T>;

    public override int GetHashCode() => 0;
}
