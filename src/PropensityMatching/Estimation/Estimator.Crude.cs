namespace PropensityMatching;

// The same effect in the same rows without adjustment, which a result fits when it is asked to.
public abstract partial class Estimator<TSelf, TResult>
{
    /// <summary>This estimator without any covariates or working model of its own; itself if it has none.</summary>
    private protected virtual TSelf WithoutOwnModel() =>
        Settings.Regression is null ? (TSelf)this : With(copy => copy.Settings = Settings with { Regression = null });

    // Rows that were dropped for a covariate stay out, and so do those whose outcome was lost.
    private static RowStatus[]? RowsOfCrudeFit(Cohort cohort)
    {
        if (cohort.HasOutcome is not double[] hasOutcome)
        {
            return cohort.Exclusions;
        }

        RowStatus[] statuses = [.. cohort.Exclusions ?? new RowStatus[cohort.Count]];
        foreach (int row in cohort.Data.RowsWhere(row => hasOutcome[row] == 0))
        {
            statuses[cohort.SourceRows?[row] ?? row] = RowStatus.MissingValue;
        }

        return statuses;
    }

    private TResult FitCrude(Cohort cohort)
    {
        StudySettings study = Study.WithoutAdjustment() with { StatedExclusions = RowsOfCrudeFit(cohort) };
        EstimatorSettings settings = Settings with
        {
            Study = study,
            Combination = Combination.Of(study, Settings.Combination.Effect),
            Variance = Settings.Variance is { GivesIntervals: false } none ? none : null,
            Caveat = null,
            Regression = null,
        };
        return WithoutOwnModel().With(copy => copy.Settings = settings).Fit(cohort.Given);
    }
}
