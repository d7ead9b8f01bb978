namespace PropensityMatching;

// Hidden bias, negative controls and many outcomes.
public sealed partial class StudyReport
{
    private IEnumerable<Comparison> Comparisons =>
        _outcomes.SelectMany(finding => finding.Pairs).SelectMany(Comparison.Of);

    /// <summary>
    /// Adds the plot of one effect's bounds under hidden bias, and the yardstick. Without it a report gives only the
    /// tipping points, and only of main effects whose variance needs no replicates.
    /// </summary>
    /// <exception cref="ArgumentException">The analysis is null, or its effect is not yet in the report.</exception>
    public StudyReport WithHiddenBias(HiddenBiasAnalysis analysis)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        Comparison comparison = Comparisons.FirstOrDefault(each => each.Effect == analysis.Effect)
            ?? throw new ArgumentException(
                $"The report does not show this '{analysis.Effect.Name}'. First add its result with WithOutcome.",
                nameof(analysis));
        return Adding(_additions with { HiddenBias = [.. _additions.HiddenBias, (comparison, analysis)] });
    }

    /// <summary>
    /// Adds negative controls, and calibrates the effects so far added that are of their kind: the same
    /// <see cref="Effect.Key"/>, or for controls without a key, the main effects on their scale.
    /// </summary>
    /// <exception cref="ArgumentException">The null is null, or the report has no such effect yet.</exception>
    public StudyReport WithNegativeControls(EmpiricalNull fitted)
    {
        ArgumentNullException.ThrowIfNull(fitted);
        Effect control = fitted.Controls[0];
        bool IsAlike(Comparison each) => control.Key.Length > 0
            ? each.Effect.Key == control.Key && each.Effect.Name == control.Name
            : each.Effect == each.Finding.Effects[0] && each.Effect.IsRatio == control.IsRatio;

        Comparison[] alike =
            [.. Comparisons.Where(each => IsAlike(each) && each.Effect.StandardError is > 0 and < double.MaxValue)];
        return alike.Length > 0
            ? Adding(_additions with { Controls = [.. _additions.Controls, (fitted, alike)] })
            : throw new ArgumentException(
                $"The report has no '{control.Name}' with a standard error to calibrate. "
                    + "First add one with WithOutcome.",
                nameof(fitted));
    }

    /// <summary>Adds a table of outcomes that were fitted together, with their adjusted p-values.</summary>
    /// <param name="label">The heading of their section.</param>
    /// <param name="result">The outcomes, of a study that the report already has a result of.</param>
    /// <exception cref="ArgumentException">The label is blank, or the result is null or of another study.</exception>
    public StudyReport WithManyOutcomes(string label, OutcomesResult result)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        ArgumentNullException.ThrowIfNull(result);
        bool IsOfSameStudy(Finding finding) =>
            finding.Several is null
            && finding.First.Estimand == result.Estimand
            && finding.Methods.Adjustment == result.Methods.Adjustment
            && finding.Methods.PropensityModels.SequenceEqual(result.Methods.PropensityModels);

        return Array.Exists(_outcomes, IsOfSameStudy)
            ? Adding(_additions with { ManyOutcomes = [.. _additions.ManyOutcomes, (label, result)] })
            : throw new ArgumentException(
                "The report needs a result of the same study, to describe its sample. First add one with WithOutcome.",
                nameof(result));
    }

    private StudyReport Adding(ReportAdditions additions) => With(copy => copy._additions = additions);
}
