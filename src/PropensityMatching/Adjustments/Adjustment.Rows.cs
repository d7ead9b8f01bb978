namespace PropensityMatching;

// The rows that an adjustment works on.
public abstract partial class Adjustment
{
    /// <summary>The comparison of the same rows in which nothing allows for confounding.</summary>
    internal virtual Adjustment Crude => None();

    /// <summary>The checked rows: those of the data, or for a trial its clones.</summary>
    internal virtual Cohort CohortOf(
        StudyData data,
        StudySettings settings,
        OutcomeColumns outcome,
        Execution execution,
        List<StudyWarning> warnings,
        IProgress<ReplicateProgress>? progress)
    {
        var cohort = new Cohort(data, settings, outcome, execution, warnings);
        PersonRules.Review(cohort, outcome, warnings);
        return cohort;
    }
}
