using ScottPlot;

namespace PropensityMatching;

/// <summary>The colours. The two hues are from Okabe and Ito's palette for colour-blind readers.</summary>
internal static class Ink
{
    public static readonly Color Blue = new(0x00, 0x72, 0xB2);
    public static readonly Color Vermilion = new(0xD5, 0x5E, 0x00);
    public static readonly Color Dark = new(0x22, 0x22, 0x22);
    public static readonly Color Gray = new(0x70, 0x70, 0x70);
    public static readonly Color Faint = new(0xEC, 0xEC, 0xEC);
}
