namespace PropensityMatching;

// The designs that were tried.
public sealed partial class StudyReport
{
    /// <summary>
    /// Adds the table and the balance plot of the designs that were compared, in place of any before.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The comparison is null, or the report has no result yet that compares the same two arms.
    /// </exception>
    public StudyReport WithDesigns(DesignComparison comparison)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        bool IsOfSameArms(SampleSummary? design) => design is null
            || (_outcomes is [{ Several: null, First.Sample: var sample }, ..]
                && string.Equals(design.Treatment, sample.Treatment, StringComparison.OrdinalIgnoreCase)
                && design.Treated.Value == sample.Treated.Value);

        return comparison.Designs.All(design => IsOfSameArms(design.Sample))
            ? Adding(_additions with { Designs = comparison })
            : throw new ArgumentException(
                "The report needs a result that compares the designs' two arms. First add one with WithOutcome.",
                nameof(comparison));
    }
}
