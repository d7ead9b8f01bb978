using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// When two scores or distances count as equal. Rounding varies with the order of the terms and rows and with the
/// processor, so every comparison that chooses a match leaves it this room.
/// </summary>
internal readonly struct TieRule
{
    /// <summary>The share of a distance by which another may exceed it, and still tie.</summary>
    public const double Relative = 1e-9;

    private const double LeastRounding = 1e-14;
    private const double MostRounding = 1e-11;
    private const double ChanceOfFalseTie = 1e-4;

    private readonly double _leastRoom;

    /// <param name="largestMagnitude">The largest absolute score or coordinate of any unit.</param>
    /// <param name="distinctCount">The number of distinct scores or points.</param>
    public TieRule(double largestMagnitude, int distinctCount)
    {
        // Few distinct scores often tie in truth, and can have ample room. Among many it would make ties by chance.
        double rounding = Math.Clamp(ChanceOfFalseTie / distinctCount / distinctCount, LeastRounding, MostRounding);

        // A score near zero still carries the rounding of the larger terms that it was summed from. The cap keeps one
        // huge outlier from tying everyone else.
        _leastRoom = rounding * Math.Min(1, largestMagnitude);
    }

    /// <summary>How far rounding may have moved a score of this absolute size.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Room(double magnitude) => Lanes.Max(LeastRounding * magnitude, _leastRoom);

    /// <summary>Whether the first score is below the second by more than rounding.</summary>
    [MethodImpl(Lanes.Inline)]
    public bool IsBelow(double first, double second) => second - first > Room(Math.Abs(second));

    /// <summary>The largest distance that ties with this one, seen from a recipient of the given magnitude.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Reach(double distance, double magnitude) => (distance * (1 + Relative)) + Room(magnitude);

    /// <summary>The caliper with room for rounding, so that a distance equal to it is always within it.</summary>
    public double Widen(double caliper) => Reach(caliper, magnitude: 0);

    /// <summary>A bound on the square of <see cref="Reach"/>, with room for rounding and no square root.</summary>
    [MethodImpl(Lanes.Inline)]
    public double SquaredReachBound(double squaredDistance, double magnitude)
    {
        // (a + b)² ≤ (1 + t)a² + (1 + 1/t)b² for any positive t.
        double room = Room(magnitude);
        return (squaredDistance * (1 + (4 * Relative))) + (room * room * (2 / Relative));
    }
}
