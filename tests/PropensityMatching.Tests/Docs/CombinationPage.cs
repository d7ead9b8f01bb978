namespace PropensityMatching.Tests;

/// <summary>Writes the table of valid combinations as Markdown.</summary>
internal static class CombinationPage
{
    private static readonly (Sampling Sampling, string Heading)[] Samplings =
    [
        (Sampling.NoSurvey, "Variances without a survey design"),
        (Sampling.Clusters, "Variances with weights, strata or clusters"),
        (Sampling.JackknifeWeights, "Variances with shipped jackknife weights"),
        (Sampling.OtherWeights, "Variances with shipped BRR or bootstrap weights"),
    ];

    public static string Write() =>
        string.Join(
            "\n\n",
            [
                Table(
                    "Adjustment | Effects | Estimands | Takes a survey",
                    CombinationTable.Adjustments.Select(rule =>
                        $"{rule.Name} | {Effects(rule.Effects)} | "
                            + $"{string.Join(", ", rule.Estimands.Select(Phrases.Of))} | "
                            + $"{(rule.TakesSurveys ? "yes" : "no")}")),
                .. Samplings.Select(entry => $"### {entry.Heading}\n\n{Variances(entry.Sampling)}"),
            ]);

    private static string Variances(Sampling sampling) =>
        Table(
            "Adjustment | Effects | Default | Also valid | Runs with a warning",
            from rule in CombinationTable.Adjustments
            where rule.TakesSurveys || sampling == Sampling.NoSurvey
            from alike in rule.Effects.GroupBy(effect => Methods(new Combination(rule.Kind, effect, sampling)))
            group rule.Name by $"{Effects([.. alike])} | {alike.Key}" into row
            select $"{string.Join(", ", row)} | {row.Key}");

    private static string Methods(Combination combination)
    {
        VarianceRule[] rules = [.. combination.Rules.DistinctBy(rule => rule.Name)];
        string[] sound = [.. rules.Where(rule => rule.Doubt is null).Select(rule => rule.Name)];
        string doubtful = string.Join(", ", rules.Where(rule => rule.Doubt is not null).Select(rule => rule.Name));
        string first = sound.Length == 0 ? "none is valid" : $"**{sound[0]}**";
        return $"{first} | {string.Join(", ", sound.Skip(1))} | {doubtful}";
    }

    private static string Effects(EffectKind[] effects) =>
        effects.Length == Enum.GetValues<EffectKind>().Length ? "all" : string.Join(", ", effects);

    private static string Table(string header, IEnumerable<string> rows) =>
        string.Join(
            '\n',
            [
                $"| {header} |",
                $"|{string.Concat(header.Split('|').Select(_ => "---|"))}",
                .. rows.Select(row => $"| {row} |"),
            ]);
}
