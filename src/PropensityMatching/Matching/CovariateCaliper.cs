using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Allows a match only between units whose values differ by at most the width.</summary>
/// <param name="Values">Each unit's value. The array is shared, so never write to it.</param>
/// <param name="Width">The largest difference allowed, which is positive.</param>
internal sealed record CovariateCaliper(double[] Values, double Width)
{
    /// <summary>The width with room for rounding, so that 0.4 − 0.3 is within 0.1.</summary>
    public double Reach => Width * (1 + TieRule.Relative);

    [MethodImpl(Lanes.Inline)]
    public bool Allows(int unit, int other) => Math.Abs(Values[unit] - Values[other]) <= Reach;

    /// <summary>The same caliper in a unit that makes it about this wide. A power of two rounds nothing.</summary>
    public CovariateCaliper RescaledTo(double width)
    {
        double factor = Math.ScaleB(1, Math.Clamp(Math.ILogB(width) - Math.ILogB(Width), -100, 100));
        return new CovariateCaliper(Array.ConvertAll(Values, value => value * factor), Width * factor);
    }
}
