namespace PropensityMatching;

/// <summary>The log hazard ratio given covariates, which follow treatment in the design.</summary>
internal sealed class ConditionalHazardMeasure(
    FittedSample fit, ModelDesign design, EventTimes grid, CoxTies ties, HazardMeasure? full = null)
    : HazardMeasure(fit, design.Regressors, grid, ties, full)
{
    public override EffectMeasure For(FittedSample replica) =>
        new ConditionalHazardMeasure(replica, design, Model.Grid, Ties, this);

    public override HazardMeasure With(CoxTies otherTies) =>
        new ConditionalHazardMeasure(Fit, design, Model.Grid, otherTies, this);

    public override void Review(List<StudyWarning> warnings) => Model.Review(design, "Cox model", warnings);

    protected override double[] Weigh() => Sample.Weights;

    protected override int PlaceOfEvent(int row) => Model.Grid.IsEvent[row] ? row : -1;

    protected override Influence InfluenceOf(double[] residuals) => new(residuals);
}
