namespace PropensityMatching;

/// <summary>A report's results, sorted by the adjusted sample that they share.</summary>
internal sealed class ReportContent
{
    private readonly List<List<Finding>> _designs = [];

    public ReportContent(Finding[] outcomes, Subgroups[] subgroups, BaselineOptions baseline)
    {
        Outcomes = outcomes;
        Subgroups = subgroups;
        Baseline = baseline;

        // Without a result for all rows, the levels' samples are the only ones to describe.
        foreach (Finding finding in outcomes.Length > 0 ? outcomes : subgroups.SelectMany(each => each.Levels))
        {
            if (_designs.Find(design => SharesSample(design[0], finding)) is { } shared)
            {
                shared.Add(finding);
            }
            else
            {
                _designs.Add([finding]);
            }
        }
    }

    public Finding[] Outcomes { get; }

    /// <summary>The same, with several arms taken apart into their pairs.</summary>
    public IEnumerable<Finding> Pairs => Outcomes.SelectMany(finding => finding.Pairs);

    public Subgroups[] Subgroups { get; }

    public BaselineOptions Baseline { get; }

    public ReportAdditions Additions { get; init; } = new();

    /// <summary>The findings of each distinct sample.</summary>
    public IReadOnlyList<IReadOnlyList<Finding>> Designs => _designs;

    /// <summary>The finding that stands for all in what they must share: the arms and the confidence level.</summary>
    public Finding First => _designs[0][0];

    /// <summary>The headings of the columns of the arms: the treated, then the controls.</summary>
    public string[] Arms =>
        [Naming.ShortArm(First.First.Sample, isTreated: true), Naming.ShortArm(First.First.Sample, isTreated: false)];

    /// <summary>"95% CI".</summary>
    public string Interval => $"{Display.Percent(First.Methods.ConfidenceLevel)} CI";

    /// <summary>Whether two results were adjusted by the same methods.</summary>
    public static bool SharesMethods(Finding one, Finding other) =>
        one.First.Estimand == other.First.Estimand
        && one.Methods.Adjustment == other.Methods.Adjustment
        && one.Methods.Survey == other.Methods.Survey
        && one.Methods.PropensityModels.SequenceEqual(other.Methods.PropensityModels)
        && one.Methods.PrognosticModels.SequenceEqual(other.Methods.PrognosticModels)
        && one.Pooled?.ImputationMethod == other.Pooled?.ImputationMethod;

    /// <summary>"sample 2"; null if the report has only one.</summary>
    public string? SampleOf(Finding finding)
    {
        int index =
            _designs.FindIndex(design => design.Exists(each => each == finding || each.Pairs.Contains(finding)));
        return _designs.Count == 1 ? null : $"sample {Display.Count(1 + index)}";
    }

    /// <summary>The finding's label, with its sample if there are several.</summary>
    public string NameOf(Finding finding) =>
        SampleOf(finding) is string sample ? $"{finding.Label} ({sample})" : finding.Label;

    private static bool SharesSample(Finding one, Finding other) =>
        SharesMethods(one, other)
        && one.Balance == other.Balance
        && one.Samples.Zip(other.Samples).All(pair => pair.First.Weights.SequenceEqual(pair.Second.Weights));
}
