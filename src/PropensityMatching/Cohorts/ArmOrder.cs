namespace PropensityMatching;

/// <summary>
/// Three or more arms, numbered for one comparison: the control, the treated, and then the others. An effect reads the
/// first two. The others have no adjusted weight, but count in the scores and in the target population.
/// </summary>
/// <param name="Values">The treatment's value in each arm.</param>
/// <param name="Target">The arm that is the target population under the ATT or the ATC.</param>
internal sealed record ArmOrder(string[] Values, string? Target)
{
    /// <summary>The same arms, numbered to compare the first with the second.</summary>
    public ArmOrder Comparing(string first, string second) =>
        this with { Values = [second, first, .. Values.Except([first, second])] };
}
