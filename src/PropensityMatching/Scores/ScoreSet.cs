namespace PropensityMatching;

/// <summary>
/// The propensity and prognostic models that an adjustment uses, fitted under one set of row weights.
/// </summary>
internal sealed class ScoreSet
{
    private readonly Cohort _cohort;

    // Each arm has its own, since a fit keeps its weights for the variance.
    private readonly double[]?[] _armWeights = new double[2][];

    /// <summary>Binds the models to a cohort, and fits them to the full sample.</summary>
    public ScoreSet(
        Cohort cohort, PropensityModel[] propensity, PrognosticModel[] prognostic, ScoreLearner? learner = null)
    {
        learner ??= new ScoreLearner(cohort, propensity, prognostic, progress: null);
        ScoreFit[] InArm(int arm) =>
            cohort.Settings.Imputes(arm) ? [.. prognostic.Select(model => model.Bind(cohort, arm, learner))] : [];

        _cohort = cohort;
        Propensity = Array.ConvertAll(propensity, model => model.Bind(cohort, learner));
        Prognostic = [InArm(Cohort.Control), InArm(Cohort.Treated)];
        Fit(cohort.Weights, SurveyWeighsPropensity ? cohort.Weights : Vectors.Filled(cohort.Count, 1));
    }

    private ScoreSet(ScoreSet full)
    {
        _cohort = full._cohort;
        Propensity = Array.ConvertAll(full.Propensity, fit => fit.NewReplica());
        Prognostic = Array.ConvertAll(full.Prognostic, fits => Array.ConvertAll(fits, fit => fit.NewReplica()));
    }

    public ScoreFit[] Propensity { get; }

    /// <summary>The prognostic fits of each arm; none for an arm whose outcome need not be inferred.</summary>
    public ScoreFit[][] Prognostic { get; }

    /// <summary>Every fit, in the order of fitting.</summary>
    public ScoreFit[] All => [.. Propensity, .. Prognostic[Cohort.Control], .. Prognostic[Cohort.Treated]];

    private bool SurveyWeighsPropensity => _cohort.Settings.Survey is null or { WeightUse: SurveyWeightUse.Weight };

    /// <summary>A copy for one thread, which starts each refit from this one.</summary>
    public ScoreSet NewReplica() => new(this);

    /// <summary>Fits every model again, in place.</summary>
    /// <param name="rowWeights">The survey weights times the multipliers.</param>
    /// <param name="multipliers">The replicate's factor on each row's weight.</param>
    public void Fit(double[] rowWeights, double[] multipliers)
    {
        foreach (ScoreFit fit in Propensity)
        {
            fit.Fit(SurveyWeighsPropensity ? rowWeights : multipliers);
        }

        for (int arm = 0; arm < 2; arm++)
        {
            foreach (ScoreFit fit in Prognostic[arm])
            {
                _armWeights[arm] ??= Arrays.Zeroed<double>(_cohort.Count);
                double[] weights = _armWeights[arm]!;
                Vectors.Multiply(rowWeights, _cohort.Arms[arm], weights);
                if (_cohort.HasOutcome is double[] hasOutcome)
                {
                    Vectors.Multiply(weights, hasOutcome, weights);
                }

                fit.Fit(weights);
            }
        }
    }
}
