namespace PropensityMatching;

/// <summary>
/// IBM's floating point: a sign bit, an exponent of 16 in excess of 64, and a fraction of up to 56 bits. No leading
/// bit is implied, so a fraction of zero is zero. A conversion that assumes one gives 5.4e-79.
/// </summary>
internal static class IbmFloat
{
    /// <summary>The number in two to eight bytes, or NaN for any of SAS's missing values.</summary>
    public static double Read(ReadOnlySpan<byte> field)
    {
        long fraction = 0;
        foreach (byte part in field[1..])
        {
            fraction = (fraction << 8) | part;
        }

        if (fraction == 0)
        {
            return (char)field[0] is '.' or '_' or (>= 'A' and <= 'Z') ? double.NaN : 0;
        }

        int exponent = (4 * ((field[0] & 0x7F) - 64)) - (8 * (field.Length - 1));
        return Math.ScaleB(field[0] < 0x80 ? fraction : -fraction, exponent);
    }
}
