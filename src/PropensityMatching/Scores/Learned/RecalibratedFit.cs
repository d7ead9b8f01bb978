namespace PropensityMatching;

/// <summary>
/// One arm's outcomes, regressed on the main effects and the logit of a learned propensity, with what the learned model
/// found beyond those. The bias of a doubly robust estimate is the product of the two models' errors, and this
/// regression leaves the outcome's error none in its own columns. Unlike the learning, it answers for its uncertainty.
/// </summary>
internal sealed class RecalibratedFit : ScoreFit
{
    /// <summary>The rows that an arm needs before any are counted towards its main effects.</summary>
    public const int FewestRows = 30;

    private readonly ScoreFit _regression;
    private readonly double[] _offsets;

    private RecalibratedFit(ScoreFit regression, double[] offsets, double[] means)
        : base(means, means)
    {
        _regression = regression;
        _offsets = offsets;
    }

    /// <summary>
    /// The regression, which replicates refit. It warns of nothing, since a constant score is no fault.
    /// </summary>
    public static RecalibratedFit Of(Cohort cohort, int arm, double[] outcomes, ModelDesign design, double[] offsets)
    {
        double[] response = Arrays.Uninitialized<double>(outcomes.Length);
        Vectors.AddMultiple(outcomes, -1, offsets, response);
        var regression = new LinearScoreFit(design, response, logShift: null, arm, cohort.Execution);
        return new RecalibratedFit(regression, offsets, new double[outcomes.Length]);
    }

    public override void Fit(double[] weights)
    {
        _regression.Fit(weights);
        Vectors.AddMultiple(_regression.Means, 1, _offsets, Means);
    }

    public override void Differentiate(Derivatives derivatives)
    {
        if (derivatives.In(Means) is double[] byMean)
        {
            derivatives.Add(_regression.Means, byMean);
            _regression.Differentiate(derivatives);
        }
    }

    protected override ScoreFit CreateReplica() =>
        new RecalibratedFit(_regression.NewReplica(), _offsets, new double[_offsets.Length]);
}
