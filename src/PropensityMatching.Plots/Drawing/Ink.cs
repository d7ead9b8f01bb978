using ScottPlot;

namespace PropensityMatching;

/// <summary>The colours. The hues are from Okabe and Ito's palette for colour-blind readers.</summary>
internal static class Ink
{
    public static readonly Color Blue = new(0x00, 0x72, 0xB2);
    public static readonly Color Vermilion = new(0xD5, 0x5E, 0x00);
    public static readonly Color Dark = new(0x22, 0x22, 0x22);
    public static readonly Color Gray = new(0x70, 0x70, 0x70);
    public static readonly Color Faint = new(0xEC, 0xEC, 0xEC);

    /// <summary>The colours of curves in turn: the treated are blue, and the controls vermilion.</summary>
    public static readonly Color[] Series =
    [
        Blue,
        Vermilion,
        new(0x00, 0x9E, 0x73),
        new(0xCC, 0x79, 0xA7),
        new(0xE6, 0x9F, 0x00),
        new(0x56, 0xB4, 0xE9),
        Dark,
        Gray,
    ];

    /// <summary>The dashes of curves in turn, which tell them apart in print.</summary>
    public static readonly LinePattern[] Patterns =
        [LinePattern.Solid, new([7, 3], 0, "LongDashes"), new([2, 2], 0, "Dots")];
}
