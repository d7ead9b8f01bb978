namespace PropensityMatching;

/// <summary>The donors that greedy matching has not yet taken. Units go by position in the sorted arms.</summary>
internal interface IFreeDonors
{
    /// <summary>Moves on to a stratum, in which both arms have units.</summary>
    void Open(int stratum);

    /// <summary>
    /// Takes the nearest free donor that the calipers allow, or returns −1. Among equally near donors each has the
    /// same chance: a side is drawn by its number of them, and gives its last, which the shuffle of ties chose.
    /// </summary>
    int TakeNearest(int recipient, ref RandomStream random);
}
