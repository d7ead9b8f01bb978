namespace PropensityMatching;

// A fit in two steps, for the analyses that adjust several times on the same scores.
public abstract partial class Estimator<TSelf, TResult>
{
    internal bool HasOwnModel => !ReferenceEquals(WithoutOwnModel(), this);

    /// <summary>The same effect of a study that differs only in its arms, or in its number of matches.</summary>
    internal TSelf Under(StudySettings study) => With(copy => copy.Settings = Settings with
    {
        Study = study,
        Combination = Settings.Combination with { Estimand = study.Estimand },
    });

    /// <summary>Selects the rows and fits the scores.</summary>
    internal ScoreSet FitScores(
        StudyData data,
        List<StudyWarning> warnings,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellation)
    {
        // A study with no valid variance is refused before any work is done.
        _ = Settings.RequireVariance();
        return FittedSample.ScoresOf(data, Study, Outcome, warnings, cancellation, progress);
    }

    /// <summary>Adjusts on those scores, and estimates the effect and its variance.</summary>
    internal TResult FitOn(ScoreSet scores, List<StudyWarning> earlier, IProgress<ReplicateProgress>? progress)
    {
        List<StudyWarning> warnings = [.. earlier];
        var adjusted = new AdjustedSample(FittedSample.Of(Study, scores, warnings), warnings);
        return ResultOf(new Analysis(adjusted, Settings, progress));
    }
}
