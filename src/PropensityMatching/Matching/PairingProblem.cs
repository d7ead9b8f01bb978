using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>What every way of matching without replacement is given. Equal scores are already shuffled.</summary>
internal sealed class PairingProblem
{
    public required SortedArm Recipients { get; init; }

    public required SortedArm Donors { get; init; }

    /// <summary>The most donors for one recipient.</summary>
    public required int Ratio { get; init; }

    /// <summary>Each unit's own limit, up to the ratio; null if that holds for all.</summary>
    public int[]? Quotas { get; init; }

    /// <summary>The largest distance allowed, with its room for rounding.</summary>
    public required double Caliper { get; init; }

    public required TieRule Ties { get; init; }

    /// <summary>The draws for choices between donors that are equally far below and above.</summary>
    public required RandomStream TieDraws { get; init; }

    public required CancellationToken Cancellation { get; init; }

    public int UnitCount => Recipients.Units.Length + Donors.Units.Length;

    /// <summary>The most donors for the recipient at a position.</summary>
    [MethodImpl(Lanes.Inline)]
    public int QuotaOf(int recipient) => Quotas?[Recipients.Units[recipient]] ?? Ratio;
}
