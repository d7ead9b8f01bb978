namespace PropensityMatching;

/// <summary>The widths of the fields in one release of Stata's format, in bytes, as "help dta" gives them.</summary>
internal sealed record StataRelease(int Number)
{
    public const int Oldest = 110;
    public const int Newest = 119;

    /// <summary>Whether the sections are marked by tags, as from Stata 13 on.</summary>
    public bool HasTags => Number >= 117;

    /// <summary>Whether the 26 values above the plain missing value, .a to .z, are missing too.</summary>
    public bool HasSpecialMissing => Number >= 113;

    public int Name => Number >= 118 ? 129 : 33;

    public int Label => Number >= 118 ? 321 : 81;

    public int Format => Number >= 118 ? 57 : Number >= 114 ? 49 : 12;

    public int VariableCount => Number >= 119 ? 4 : 2;

    public int RowCount => Number >= 118 ? 8 : 4;

    public int DataLabelLength => Number >= 118 ? 2 : 1;

    public int TypeCode => HasTags ? 2 : 1;

    /// <summary>Of the eight bytes that point to a long string, those that number its variable.</summary>
    public int LongStringVariable => Number >= 119 ? 3 : Number >= 118 ? 2 : 4;

    /// <summary>The type and width that a code stands for, or null.</summary>
    public (StataType Type, int Width)? Decode(long code) => (HasTags, Number, code) switch
    {
        (true, _, >= 1 and <= 2045) or (false, > Oldest, >= 1 and <= 244) => (StataType.Text, (int)code),
        (false, Oldest, > 127) => (StataType.Text, (int)code - 127),
        (true, _, 32768) => (StataType.LongText, 8),
        (true, _, 65530) or (false, > Oldest, 251) or (false, Oldest, 'b') => (StataType.Whole, 1),
        (true, _, 65529) or (false, > Oldest, 252) or (false, Oldest, 'i') => (StataType.Whole, 2),
        (true, _, 65528) or (false, > Oldest, 253) or (false, Oldest, 'l') => (StataType.Whole, 4),
        (true, _, 65527) or (false, > Oldest, 254) or (false, Oldest, 'f') => (StataType.Single, 4),
        (true, _, 65526) or (false, > Oldest, 255) or (false, Oldest, 'd') => (StataType.Double, 8),
        _ => null,
    };
}
