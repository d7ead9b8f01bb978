namespace PropensityMatching;

/// <summary>What plots and reports call arms, outcomes and populations, with the data's labels for its names.</summary>
internal static class Naming
{
    public static string Acronym(Estimand estimand) => estimand.ToString().ToUpperInvariant();

    /// <summary>The label of the arm's level, or else "Treated (hormon = 1)".</summary>
    public static string Arm(AdjustedSample sample, bool isTreated) =>
        LabelOfArm(sample, isTreated)
        ?? $"{ShortArm(sample, isTreated)} ({sample.Labels.Of(sample.Treatment)} = {Value(sample, isTreated)})";

    /// <summary>The label of the arm's level, or else "Treated".</summary>
    public static string ShortArm(AdjustedSample sample, bool isTreated) =>
        LabelOfArm(sample, isTreated) ?? (isTreated ? "Treated" : "Control");

    /// <summary>The label of the arm's level; null if it has none.</summary>
    public static string? LabelOfArm(AdjustedSample sample, bool isTreated)
    {
        string label = sample.Labels.Of(sample.Treatment, Value(sample, isTreated));
        return label == Value(sample, isTreated) ? null : label;
    }

    /// <summary>One of the library's own names, without its capital unless that is a person's.</summary>
    public static string InSentence(string name) =>
        name.Split(' ', '–', '\'')[0] is "Rosenbaum" or "Fine" or ""
            ? name
            : char.ToLowerInvariant(name[0]) + name[1..];

    /// <summary>The label of the outcome's column, or of a follow-up's status.</summary>
    public static string Outcome(EffectResult result) =>
        result.Outcomes is [.., string column] ? result.Sample.Labels.Of(column) : result.Effects[0].Name;

    /// <summary>The unit of the outcome, or of a follow-up's time; null if it is not known.</summary>
    public static string? UnitOfOutcome(EffectResult result) => result switch
    {
        // Follow-up between dates is described as "years from … to …".
        ISurvivalResult { Counts.Time: var time } when time != result.Outcomes[0] => time.Split(' ')[0],
        { Outcomes: [string column, ..] } => result.Sample.Labels.UnitOf(column),
        _ => null,
    };

    public static string Population(Finding finding)
    {
        string population = finding.First.Estimand switch
        {
            Estimand.Att or Estimand.Atc when finding.Several?.Target is string arm =>
                $"the population of {Display.Quote(arm)}",
            Estimand.Att => "the treated population",
            Estimand.Atc => "the control population",
            Estimand.Ato => "the overlap population",
            Estimand.Atm => "the population that could be matched",
            _ => "the whole population",
        };
        bool isNarrowed =
            finding.Warnings.Any(warning => warning.Code is WarningCode.EstimandChanged or WarningCode.StratumLacksArm);
        return $"{population} ({Acronym(finding.First.Estimand)})"
            + (isNarrowed ? ", less those left unmatched or trimmed" : "");
    }

    public static string Denominator(BalanceDenominator denominator) => denominator switch
    {
        BalanceDenominator.Treated => "treated SD",
        BalanceDenominator.Control => "control SD",
        BalanceDenominator.WholeSample => "whole-sample SD",
        _ => "pooled SD",
    };

    /// <summary>"a", "a and b" or "a, b and c".</summary>
    public static string List(IEnumerable<string> items) => items.Distinct().ToArray() switch
    {
        [.. var others, string last] when others.Length > 0 => $"{string.Join(", ", others)} and {last}",
        var few => string.Concat(few),
    };

    private static string Value(AdjustedSample sample, bool isTreated) =>
        (isTreated ? sample.Treated : sample.Control).Value;
}
