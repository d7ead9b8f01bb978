namespace PropensityMatching;

/// <summary>A score model bound to a cohort. Refitting rewrites its arrays in place.</summary>
internal abstract class ScoreFit(double[] scores, double[] means)
{
    /// <summary>The scale on which double score matching measures distance: the logit, for a propensity.</summary>
    public double[] Scores { get; } = scores;

    /// <summary>Each row's probability of treatment, or its expected outcome.</summary>
    public double[] Means { get; } = means;

    public abstract void Fit(double[] weights);

    /// <summary>A copy for one thread, which holds this fit's scores and starts each refit from it.</summary>
    public ScoreFit NewReplica()
    {
        ScoreFit replica = CreateReplica();
        if (replica != this)
        {
            Scores.CopyTo(replica.Scores, 0);
            Means.CopyTo(replica.Means, 0);
        }

        return replica;
    }

    /// <summary>Reports what the fit to the full sample found.</summary>
    public virtual void Review(List<StudyWarning> warnings)
    {
    }

    protected static string NameInArm(int arm) => $"prognostic model of the {Phrases.Arm(arm)} arm";

    protected abstract ScoreFit CreateReplica();
}
