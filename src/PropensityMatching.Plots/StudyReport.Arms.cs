namespace PropensityMatching;

// Several arms.
public sealed partial class StudyReport
{
    /// <summary>
    /// Adds an effect on an outcome in every pair of several arms. Add further ones under the same label.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The label is blank, or the result is null or differs from the others in its arms or its confidence level.
    /// </exception>
    public StudyReport WithOutcome<TResult>(string label, ArmsResult<TResult> result)
        where TResult : class
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        ArgumentNullException.ThrowIfNull(result);
        Finding finding = Finding.OfArms(label, result);
        RequireAlike(label, [finding], nameof(result));
        return With(copy => copy._outcomes = [.. _outcomes, finding]);
    }
}
