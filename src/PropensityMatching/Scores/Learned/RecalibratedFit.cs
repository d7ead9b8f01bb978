namespace PropensityMatching;

/// <summary>
/// One arm's outcomes, regressed on their held-out predictions and the held-out logit of the propensity. The bias of
/// augmented weighting is the product of the two models' errors. Shrinkage puts much of the propensity's error along
/// its own logit, and this regression leaves the outcome's error none in that direction.
/// </summary>
internal sealed class RecalibratedFit : ScoreFit
{
    /// <summary>About ten for each coefficient.</summary>
    public const int FewestRows = 30;

    private readonly ScoreFit _regression;

    private RecalibratedFit(ScoreFit regression)
        : base(regression.Scores, regression.Means) => _regression = regression;

    /// <summary>
    /// The regression, which replicates refit. It warns of nothing, since a constant score is no fault.
    /// </summary>
    public static RecalibratedFit Of(Cohort cohort, int arm, double[] outcomes, double[][] predictions, double[] logits)
    {
        ModelDesign design = predictions.Aggregate(
            cohort.DesignOf(Formula.Parse("1")).With("logit", logits),
            (columns, prediction) => columns.With("prediction", prediction));
        return new RecalibratedFit(new LinearScoreFit(design, outcomes, logShift: null, arm, cohort.Execution));
    }

    public override void Fit(double[] weights) => _regression.Fit(weights);

    public override void Differentiate(Derivatives derivatives) => _regression.Differentiate(derivatives);

    protected override ScoreFit CreateReplica() => new RecalibratedFit(_regression.NewReplica());
}
