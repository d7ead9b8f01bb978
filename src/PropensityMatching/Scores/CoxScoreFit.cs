namespace PropensityMatching;

/// <summary>The linear predictor of a Cox model as a prognostic score. It has no mean outcome.</summary>
internal sealed class CoxScoreFit(
    ModelDesign design,
    EventTimes grid,
    int arm,
    Execution execution,
    CoxRegression? full = null) : ScoreFit(new double[grid.Spans.Length], [])
{
    private readonly CoxRegression _model = new(design.Regressors, grid, CoxTies.Breslow, execution);

    public override void Fit(double[] weights)
    {
        _model.Fit(weights, weights, full);
        _model.Linear.CopyTo(Scores, 0);
    }

    public override void Review(List<StudyWarning> warnings) => Review(_model, design, NameInArm(arm), warnings);

    /// <summary>Warns of the columns that a Cox model dropped, and of those whose coefficients are infinite.</summary>
    public static void Review(CoxRegression model, ModelDesign design, string name, List<StudyWarning> warnings)
    {
        design.WarnOfAliased(model.IsAliased, name, warnings);
        if (design.NamesWhere(model.Diverges) is { Length: > 0 } diverging)
        {
            warnings.Add(
                WarningCode.PartialSeparation,
                $"In the {name}, the coefficient of {Phrases.Names(diverging)} is infinite, as when a level has no "
                    + "events. Merge rare levels.");
        }
    }

    protected override ScoreFit CreateReplica() => new CoxScoreFit(design, grid, arm, execution.OneThread, _model);
}
