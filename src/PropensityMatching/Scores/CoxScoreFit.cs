namespace PropensityMatching;

/// <summary>The linear predictor of a Cox model as a prognostic score. It has no mean outcome.</summary>
internal sealed class CoxScoreFit(
    ModelDesign design,
    EventTimes grid,
    int arm,
    Execution execution,
    CoxRegression? full = null) : ScoreFit(new double[grid.Exits.Length], [])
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

    public override void Review(List<StudyWarning> warnings) => _model.Review(design, Name, warnings);

    protected override ScoreFit CreateReplica() => new CoxScoreFit(design, grid, arm, execution.OneThread, _model);
}
