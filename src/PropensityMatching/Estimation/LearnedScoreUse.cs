namespace PropensityMatching;

/// <summary>
/// What a result says of its learned scores. Such a score has no likelihood, so every variance takes it as known. That
/// is right when the estimate corrects each of two models by the other, since it then moves only with the product of
/// their errors.
/// </summary>
internal sealed class LearnedScoreUse(EstimatorSettings settings)
{
    private StudySettings Study => settings.Study;

    /// <summary>Whether the estimate is doubly robust, on scores that are cross-fitted.</summary>
    public bool IsCrossFitted =>
        CorrectsEachModel
        && (Array.Exists(Study.UsedPrognostic, model => model.Learning is not null)
            || Array.Exists(
                Study.UsedPropensity, model => model.Learning?.CrossFitsBeside(Study.UsedPrognostic) == true));

    /// <summary>A phrase that follows the name of the variance method; empty if no score is learned.</summary>
    public string Description =>
        !IsAnyLearned ? "" : IsCrossFitted ? ", on cross-fitted scores" : ", taking the learned score as known";

    /// <summary>The warning about an interval; null if it needs none.</summary>
    public string? Caveat =>
        IsAnyLearned && !CorrectsEachModel
            ? "The interval takes the learned score as known, and does not allow for any confounding that it "
                + "leaves. Check the balance, or use both a propensity and a prognostic model, in "
                + $"{DoublyRobustAdjustment}."
            : null;

    private bool IsAnyLearned =>
        Array.Exists(Study.UsedPropensity, model => model.Learning is not null)
        || Array.Exists(Study.UsedPrognostic, model => model.Learning is not null);

    private bool CorrectsEachModel =>
        Study is { UsedPropensity: not [], UsedPrognostic: not [] }
        && settings.Averaging is Averaging.Augmented or Averaging.BiasCorrected or Averaging.Calibrated;

    private string DoublyRobustAdjustment =>
        settings.Combination.Effect.OtherAveragings.Contains(Averaging.Augmented)
            ? "Adjustment.AugmentedWeighting"
            : "Adjustment.DoubleScore with bias correction";
}
