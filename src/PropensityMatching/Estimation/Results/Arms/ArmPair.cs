namespace PropensityMatching;

/// <summary>Two arms that are compared, by their values of the treatment.</summary>
public sealed record ArmPair
{
    /// <summary>The arm that the comparison takes as treated.</summary>
    public string First { get; init; } = "";

    /// <summary>The arm that it takes as the control.</summary>
    public string Second { get; init; } = "";

    /// <summary>The pair, for a message that goes on to speak of the treated and the controls.</summary>
    internal string AsArms => $"With {Wording.Quote(First)} as treated and {Wording.Quote(Second)} as control";

    /// <summary>The two values, as in "A vs B".</summary>
    public override string ToString() => $"{First} vs {Second}";
}
