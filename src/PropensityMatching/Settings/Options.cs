using System.Text.Json.Nodes;

namespace PropensityMatching;

/// <summary>The end of a declaration.</summary>
internal abstract class Options
{
    /// <summary>The setting that was declared, with any options that were read.</summary>
    public abstract ISetting Setting { get; }
}

/// <summary>
/// One declaration serves both ways. In writing, it records each value that is not null. In reading, it passes each
/// stored value to the option's own method, so that a file is checked as a program is.
/// </summary>
internal sealed class Options<T>(T setting, StoredSetting stored) : Options
    where T : ISetting
{
    private T _setting = setting;

    public override ISetting Setting => _setting;

    /// <summary>Records an argument of the factory. Whoever calls the factory reads it back.</summary>
    public Options<T> Given(string key, JsonNode? value) => Option(key, value, (same, _) => same);

    /// <inheritdoc cref="Given(string, JsonNode?)"/>
    public Options<T> Given(string key, IEnumerable<double> values) => Given(key, ListOf(values, value => value));

    /// <inheritdoc cref="Given(string, JsonNode?)"/>
    public Options<T> Given(string key, IEnumerable<string> values) => Given(key, ListOf(values, value => value));

    /// <inheritdoc cref="Given(string, JsonNode?)"/>
    public Options<T> GivenPart(string key, ISetting? part) => Given(key, stored.Write(part));

    /// <summary>Records code of the caller's, which can be compared but not stored.</summary>
    public Options<T> Holds(object code, string description)
    {
        stored.Hold(code, description);
        return this;
    }

    public Options<T> Text(string key, string? value, Func<T, string, T> with) =>
        Option(key, value, (old, from) => with(old, from.Text(key)));

    public Options<T> Texts(string key, IEnumerable<string> values, Func<T, string[], T> with) =>
        Option(key, ListOf(values, value => value), (old, from) => with(old, from.Texts(key)));

    public Options<T> Number(string key, double? value, Func<T, double, T> with) =>
        Option(key, value, (old, from) => with(old, from.Number(key)));

    public Options<T> Whole(string key, int? value, Func<T, int, T> with) =>
        Option(key, value, (old, from) => with(old, from.Whole(key)));

    public Options<T> Choice<TChoice>(string key, TChoice? value, Func<T, TChoice, T> with)
        where TChoice : struct, Enum =>
        Option(key, value?.ToString(), (old, from) => with(old, from.Choice<TChoice>(key)));

    /// <summary>An option without an argument, recorded only if it is set.</summary>
    public Options<T> Flag(string key, bool isSet, Func<T, T> with) =>
        Option(key, isSet ? true : null, (old, from) => from.Flag(key) ? with(old) : old);

    public Options<T> Part<TPart>(string key, TPart? part, Func<StoredSetting, TPart> create, Func<T, TPart, T> with)
        where TPart : class, ISetting =>
        Option(key, stored.Write(part), (old, from) => with(old, from.Part(key, create)));

    public Options<T> Parts<TPart>(
        string key, IEnumerable<TPart> parts, Func<StoredSetting, TPart> create, Func<T, TPart[], T> with)
        where TPart : class, ISetting =>
        Option(key, ListOf(parts, stored.Write), (old, from) => with(old, from.Parts(key, create)));

    /// <summary>Any other option, such as one with two arguments.</summary>
    public Options<T> Option(string key, JsonNode? value, Func<T, StoredSetting, T> read)
    {
        if (!stored.IsRead)
        {
            stored.Put(key, value);
        }
        else if (stored.Has(key))
        {
            _setting = read(_setting, stored);
        }

        return this;
    }

    private static JsonArray? ListOf<TItem>(IEnumerable<TItem> items, Func<TItem, JsonNode?> write) =>
        items.Select(write).ToArray() is [_, ..] nodes ? new JsonArray(nodes) : null;
}
