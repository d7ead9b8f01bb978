namespace PropensityMatching;

/// <summary>
/// The propensity and prognostic models that an adjustment uses, fitted under one set of row weights.
/// </summary>
internal sealed class ScoreSet
{
    // Each arm has its own, since a fit keeps its weights for the variance.
    private readonly double[]?[] _armWeights;

    /// <summary>Binds the models to a cohort, and fits them to the full sample.</summary>
    public ScoreSet(
        Cohort cohort, PropensityModel[] propensity, PrognosticModel[] prognostic, ScoreLearner? learner = null)
    {
        learner ??= new ScoreLearner(cohort, propensity, prognostic, progress: null);
        ScoreFit Bind(PrognosticModel model, int arm)
        {
            ScoreFit fit = model.Bind(cohort, arm, learner);
            fit.Name = $"prognostic model of the {cohort.Describe(arm)} arm";
            return fit;
        }

        ScoreFit[] InArm(int arm) =>
            cohort.Settings.Imputes(arm) ? [.. prognostic.Select(model => Bind(model, arm))] : [];

        Cohort = cohort;
        Propensity = Array.ConvertAll(propensity, model => model.Bind(cohort, learner));
        Prognostic = [.. Enumerable.Range(0, cohort.Arms.Length).Select(InArm)];
        _armWeights = new double[Prognostic.Length][];
        Fit(cohort.Weights, SurveyWeighsPropensity ? cohort.Weights : Vectors.Filled(cohort.Count, 1));
    }

    private ScoreSet(Cohort cohort, ScoreFit[] propensity, ScoreFit[][] prognostic)
    {
        Cohort = cohort;
        Propensity = propensity;
        Prognostic = prognostic;
        _armWeights = new double[prognostic.Length][];
    }

    public Cohort Cohort { get; }

    public ScoreFit[] Propensity { get; }

    /// <summary>The prognostic fits of each arm; none for an arm whose outcome need not be inferred.</summary>
    public ScoreFit[][] Prognostic { get; }

    /// <summary>Every fit that the compared arms use, in the order of fitting.</summary>
    public ScoreFit[] All => [.. Propensity, .. Prognostic[Cohort.Control], .. Prognostic[Cohort.Treated]];

    private bool SurveyWeighsPropensity => Cohort.Settings.Survey is null or { WeightUse: SurveyWeightUse.Weight };

    /// <summary>A copy for one thread, which starts each refit from this one.</summary>
    public ScoreSet NewReplica() => new(
        Cohort,
        Array.ConvertAll(Propensity, fit => fit.NewReplica()),
        Array.ConvertAll(Prognostic, fits => Array.ConvertAll(fits, fit => fit.NewReplica())));

    /// <summary>The same fits under settings that compare other arms, or adjust otherwise.</summary>
    public ScoreSet Under(CohortSettings settings)
    {
        Cohort cohort = Cohort.Under(settings);
        ScoreFit[] InArm(int arm) => Prognostic[Array.IndexOf(Cohort.ArmValues, cohort.ArmValues[arm])];
        return new(cohort, Array.ConvertAll(Propensity, fit => fit.In(cohort)), [InArm(0), InArm(1)]);
    }

    /// <summary>Fits every model again, in place.</summary>
    /// <param name="rowWeights">The survey weights times the multipliers.</param>
    /// <param name="multipliers">The replicate's factor on each row's weight.</param>
    public void Fit(double[] rowWeights, double[] multipliers)
    {
        foreach (ScoreFit fit in Propensity)
        {
            fit.Fit(SurveyWeighsPropensity ? rowWeights : multipliers);
        }

        for (int arm = 0; arm < Prognostic.Length; arm++)
        {
            foreach (ScoreFit fit in Prognostic[arm])
            {
                _armWeights[arm] ??= Arrays.Zeroed<double>(Cohort.Count);
                double[] weights = _armWeights[arm]!;
                Vectors.Multiply(rowWeights, Cohort.Arms[arm], weights);
                if (Cohort.HasOutcome is double[] hasOutcome)
                {
                    Vectors.Multiply(weights, hasOutcome, weights);
                }

                fit.Fit(weights);
            }
        }
    }
}
