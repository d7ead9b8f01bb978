namespace PropensityMatching;

/// <summary>The scale and caliper of matching on one propensity score.</summary>
internal sealed record ScoreDistance(
    ScoreScale Scale = ScoreScale.Probability,
    double? Width = null,
    CaliperUnit Unit = default)
{
    public ScoreDistance WithCaliper(double width, CaliperUnit unit) =>
        this with
        {
            Width = Require.Positive(width),
            Unit = Require.Defined(unit),
        };

    /// <summary>Sorts the units on their scores, and gives the caliper in the scores' own unit.</summary>
    public (ScoreLine Line, double Caliper) Lay(ScoreFit propensity, MatchUnits units, Execution execution)
    {
        double[] scores = units.Pick(Scale == ScoreScale.Logit ? propensity.Scores : propensity.Means);
        double caliper =
            Width is not double width ? double.PositiveInfinity
            : Unit == CaliperUnit.Score ? width
            : width / Standardization.Of(scores).Scale;
        return (new ScoreLine(scores, units.Treated, units.Strata, execution), caliper);
    }

    public override string ToString()
    {
        string scale = Scale == ScoreScale.Logit ? "logit" : "probability";
        string unit = Unit == CaliperUnit.Score ? $"in {scale}" : $"standard deviations of the {scale}";
        return $"on the propensity score's {scale} scale"
            + (Width is double width ? $", caliper {Phrases.Exact(width)} {unit}" : "");
    }
}
