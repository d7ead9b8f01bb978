namespace PropensityMatching;

/// <summary>How Stata stores a variable.</summary>
internal enum StataType
{
    /// <summary>byte, int or long.</summary>
    Whole,
    Single,
    Double,

    /// <summary>str1 to str2045, in the row.</summary>
    Text,

    /// <summary>strL, to which the row only points.</summary>
    LongText,
}
