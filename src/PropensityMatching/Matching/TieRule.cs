using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>When two distances count as equal, so that matches depend on neither row order nor rounding.</summary>
internal readonly struct TieRule
{
    private const double Relative = 1e-9;
    private const double Absolute = 1e-14;

    private readonly double _leastScale;

    /// <param name="largestMagnitude">The largest absolute score or coordinate of any unit.</param>
    public TieRule(double largestMagnitude)
    {
        // A score near zero still carries the rounding of the larger terms that it was summed from. The cap keeps one
        // huge outlier from tying everyone else.
        _leastScale = Math.Min(1, largestMagnitude);
    }

    /// <summary>The largest distance that ties with this one, seen from a recipient of the given magnitude.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Reach(double distance, double magnitude) => (distance * (1 + Relative)) + Floor(magnitude);

    /// <summary>A bound on the square of <see cref="Reach"/>, with room for rounding and no square root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredReachBound(double squaredDistance, double magnitude)
    {
        // (a + b)² ≤ (1 + t)a² + (1 + 1/t)b² for any positive t.
        double floor = Floor(magnitude);
        return (squaredDistance * (1 + (4 * Relative))) + (floor * floor * (2 / Relative));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Floor(double magnitude) => Absolute * Lanes.Max(magnitude, _leastScale);
}
