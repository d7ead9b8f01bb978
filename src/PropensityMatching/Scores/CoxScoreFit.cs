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

    // The caller's buffer serves the other arm next, and the residuals need these weights later.
    private readonly double[] _weights = new double[design.Regressors.RowCount];

    public override void Fit(double[] weights)
    {
        weights.CopyTo(_weights, 0);
        _model.Fit(_weights, _weights, full);
        _model.Linear.CopyTo(Scores, 0);
    }

    public override void Differentiate(Derivatives derivatives)
    {
        if (derivatives.In(Scores) is double[] byScore)
        {
            var pass = new RowPass(design.Regressors, Execution.Serial);
            pass.SumMoments(byScore, null);

            // The model's own buffers serve its residuals, and fits of several outcomes may share the model.
            lock (_model)
            {
                double[] terms = CoxResiduals.ForInfluenceOn(_model, [.. pass.Gradient]).Score();
                Vectors.Multiply(terms, _weights, terms);
                derivatives.AddRowTerms(terms);
            }
        }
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
