namespace PropensityMatching;

/// <summary>
/// A stated model whose fit multiplies the adjusted weights. A study holds a list of them, with one of each kind.
/// </summary>
/// <param name="Formula">The model's covariates.</param>
internal abstract record Reweighting(Formula Formula) : ISetting
{
    /// <summary>
    /// Whether rows without an outcome stay in the cohort, so that the sample serves one outcome only.
    /// </summary>
    public virtual bool KeepsLostOutcomes => false;

    /// <summary>The paper to cite.</summary>
    public abstract string Reference { get; }

    /// <summary>The step in words.</summary>
    public abstract string Description { get; }

    public static Reweighting Create(StoredSetting stored) =>
        stored.ByKind<Reweighting>(new()
        {
            [nameof(Attrition)] = () => new Attrition(Formula.Parse(stored.Text(nameof(Formula)))),
        });

    public abstract Options Declare(StoredSetting stored);

    /// <summary>Refuses an effect that the step does not serve.</summary>
    public abstract void Validate(string[] outcomes, bool isSurvival);

    /// <summary>The step for the full sample, not yet fitted; null, with a warning, if it has nothing to do.</summary>
    public abstract ReweightingStep? Bind(FittedSample before, List<StudyWarning> warnings);
}
