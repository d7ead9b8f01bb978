namespace PropensityMatching;

/// <summary>Scores that the data gives, and that no replicate changes.</summary>
internal sealed class KnownScoreFit(double[] scores, double[] means) : ScoreFit(scores, means)
{
    public override void Fit(double[] weights)
    {
    }

    protected override ScoreFit CreateReplica() => this;
}
