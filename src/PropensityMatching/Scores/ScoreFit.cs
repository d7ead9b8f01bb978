namespace PropensityMatching;

/// <summary>A score model bound to a cohort. Refitting rewrites its arrays in place.</summary>
internal abstract class ScoreFit(double[] scores, double[] means) : IFittedStep
{
    /// <summary>The scale on which double score matching measures distance: the logit, for a propensity.</summary>
    public double[] Scores { get; } = scores;

    /// <summary>Each row's probability of treatment, or its expected outcome.</summary>
    public double[] Means { get; } = means;

    /// <summary>The model's columns; null for scores that were given.</summary>
    public virtual ModelDesign? Design => null;

    /// <summary>
    /// The equations that the fit to the full sample solves; null for scores that were given or learned, which
    /// variances take as known.
    /// </summary>
    public virtual EstimatingEquations? Equations => null;

    /// <summary>Whether it has <see cref="Equations"/>, which need not be built to tell.</summary>
    public virtual bool HasEquations => Equations is not null;

    /// <summary>Whether it is a propensity that was learned, and so may be held out.</summary>
    public virtual bool IsLearned => false;

    /// <summary>With three or more arms, each row's chance of each; otherwise null.</summary>
    public virtual double[][]? Chances => null;

    /// <summary>What messages call the model.</summary>
    public string Name { get; set; } = "propensity model";

    /// <summary>The propensity that balances an arm against the target population. Two arms share one.</summary>
    public virtual ScoreFit For(int arm) => this;

    /// <summary>The same fit for the same rows, with their arms numbered otherwise.</summary>
    public virtual ScoreFit In(Cohort cohort) => this;

    public abstract void Fit(double[] weights);

    /// <summary>Fits the model to redrawn treatments. Scores that are taken as known stay as they are.</summary>
    public virtual void Fit(double[] response, double[] weights)
    {
    }

    /// <summary>Adds nothing, unless the model has <see cref="Equations"/>.</summary>
    public virtual void Differentiate(Derivatives derivatives) => derivatives.TakeAsFixed(Scores, Means);

    /// <summary>The coefficients, intercept first; none for a model that has none to show.</summary>
    public virtual Coefficient[] Summarize(Cohort cohort) => [];

    /// <summary>
    /// What gives new rows their <see cref="Means"/> under the fit to the full sample, from any thread; null for
    /// scores that were given.
    /// </summary>
    public virtual ScorePredictor? NewPredictor() => null;

    /// <summary>A copy for one thread, which holds this fit's scores and starts each refit from it.</summary>
    public ScoreFit NewReplica()
    {
        ScoreFit replica = CreateReplica();
        if (replica != this)
        {
            replica.Name = Name;
            Scores.CopyTo(replica.Scores, 0);
            Means.CopyTo(replica.Means, 0);
        }

        return replica;
    }

    /// <summary>Reports what the fit to the full sample found.</summary>
    public virtual void Review(List<StudyWarning> warnings)
    {
    }

    protected abstract ScoreFit CreateReplica();
}
