namespace PropensityMatching;

/// <summary>What every way of matching without replacement is given. Equal scores are already shuffled.</summary>
internal sealed class PairingProblem
{
    public required SortedArm Recipients { get; init; }

    public required SortedArm Donors { get; init; }

    /// <summary>The most donors for one recipient.</summary>
    public required int Ratio { get; init; }

    /// <summary>The largest distance allowed, with its room for rounding.</summary>
    public required double Caliper { get; init; }

    public required TieRule Ties { get; init; }

    /// <summary>The draws for choices between donors that are equally far below and above.</summary>
    public required RandomStream TieDraws { get; init; }

    public required CancellationToken Cancellation { get; init; }

    public int UnitCount => Recipients.Units.Length + Donors.Units.Length;
}
