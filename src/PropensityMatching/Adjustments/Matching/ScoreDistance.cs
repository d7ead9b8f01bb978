namespace PropensityMatching;

/// <summary>The scale and caliper of matching on one propensity score.</summary>
internal sealed record ScoreDistance(
    ScoreScale Scale = ScoreScale.Probability,
    double? Width = null,
    CaliperUnit Unit = default) : ISetting
{
    private string ScaleName => Scale == ScoreScale.Logit ? "logit" : "probability";

    public static ScoreDistance Create(StoredSetting _) => new();

    public Options Declare(StoredSetting stored) =>
        stored.Declare(this)
            .Choice<ScoreScale>(nameof(Scale), Scale, (old, scale) => old with { Scale = scale })
            .Option("Caliper", Width, (old, from) =>
                old.WithCaliper(from.Number("Caliper"), from.Choice<CaliperUnit>(nameof(CaliperUnit))))
            .Given(nameof(CaliperUnit), Width is null ? null : Unit.ToString());

    public ScoreDistance WithCaliper(double width, CaliperUnit unit) =>
        this with
        {
            Width = Require.Positive(width),
            Unit = Require.Defined(unit),
        };

    /// <summary>Sorts the units on their scores, and gives the caliper in the scores' own unit.</summary>
    public (ScoreLine Line, double Caliper) Lay(ScoreFit propensity, MatchUnits units, Execution execution)
    {
        double[] scores = units.Pick(ScoresOf(propensity));
        return (units.OnLine(scores, execution), WidthAmong(scores));
    }

    public AbsoluteCaliper? CaliperOn(ScoreFit propensity) =>
        Width is null ? null : new AbsoluteCaliper(WidthAmong(ScoresOf(propensity)), ScaleName);

    public override string ToString()
    {
        string unit = Unit == CaliperUnit.Score ? $"in {ScaleName}" : $"standard deviations of the {ScaleName}";
        return $"on the propensity score's {ScaleName} scale"
            + (Width is double width ? $", caliper {Phrases.Exact(width)} {unit}" : "");
    }

    private double[] ScoresOf(ScoreFit propensity) => Scale == ScoreScale.Logit ? propensity.Scores : propensity.Means;

    private double WidthAmong(double[] scores)
    {
        if (Width is not double width)
        {
            return double.PositiveInfinity;
        }

        double perUnit = Unit == CaliperUnit.Score ? 1 : Standardization.Of(scores).Scale;
        return perUnit > 0 ? width / perUnit : 0;
    }
}
