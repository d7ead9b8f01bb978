using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Allows a match only between units whose values differ by at most the width.</summary>
/// <param name="Values">Each unit's value. The array is shared, so never write to it.</param>
/// <param name="Width">The largest difference allowed, which is positive.</param>
internal sealed record CovariateCaliper(double[] Values, double Width)
{
    /// <summary>The width with room for rounding, so that 0.4 − 0.3 is within 0.1.</summary>
    public double Reach => Width * (1 + TieRule.Relative);

    /// <summary>Whether it allows only the matches that the width would forbid.</summary>
    public bool IsReversed { get; private init; }

    /// <summary>Allows a match only between units whose whole numbers differ.</summary>
    public static CovariateCaliper Apart(double[] numbers) => new(numbers, 0.5) { IsReversed = true };

    [MethodImpl(Lanes.Inline)]
    public bool Allows(int unit, int other) => Math.Abs(Values[unit] - Values[other]) <= Reach != IsReversed;

    /// <summary>The same caliper in a unit that makes it about this wide. A power of two rounds nothing.</summary>
    public CovariateCaliper RescaledTo(double width)
    {
        // A reversed caliper rules out no box, so it is made too narrow to shape a tree.
        int power = Math.ILogB(width) - Math.ILogB(Width) - (IsReversed ? 50 : 0);
        double factor = Math.ScaleB(1, Math.Clamp(power, -100, 100));
        return this with { Values = Array.ConvertAll(Values, value => value * factor), Width = Width * factor };
    }
}
