namespace PropensityMatching;

/// <summary>What the values of a <see cref="NumericColumn"/> stand for.</summary>
internal enum NumberKind
{
    /// <summary>Measurements, counts or flags.</summary>
    Plain,

    /// <summary>Days since 1 January 1970.</summary>
    Date,

    /// <summary>Days.</summary>
    Duration,

    /// <summary>Codes that all have a value label. They are categories, unless they are asked for as numbers.</summary>
    Labelled,

    /// <summary>Numbers that came as text. As categories they go by their text, so 250.0 is not 250.00.</summary>
    Quoted,
}
