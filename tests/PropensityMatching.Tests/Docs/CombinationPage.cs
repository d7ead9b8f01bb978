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

    private static readonly EffectTraits[] AllEffects = [.. CaseEffect.All.Select(effect => effect.Traits).Distinct()];

    public static string Write() =>
        string.Join(
            "\n\n",
            [
                Table(
                    "Adjustment | Effects | Estimands",
                    AdjustmentCatalog.All.Select(adjustment =>
                        $"{adjustment.Name} | {Names(EffectsOf(adjustment))} | {Estimands(adjustment)}")),
                .. Samplings.Select(entry => $"## {entry.Heading}\n\n{Variances(entry.Sampling)}"),
            ]);

    private static string Estimands(AdjustmentTraits adjustment)
    {
        static string List(IEnumerable<Estimand> estimands) =>
            string.Join(", ", estimands.Select(EstimandNames.Abbreviation));
        Estimand[] forMeans = [.. adjustment.Estimands.Except(adjustment.EstimandsOf(true))];
        return forMeans.Length == 0
            ? List(adjustment.Estimands)
            : $"{List(adjustment.EstimandsOf(true))}; only for means: {List(forMeans)}";
    }

    private static IEnumerable<EffectTraits> EffectsOf(AdjustmentTraits adjustment) =>
        AllEffects.Where(effect => effect.Serves(adjustment));

    private static string Variances(Sampling sampling) =>
        Table(
            "Adjustment | Effects | Default | Also valid | Runs with a warning",
            from adjustment in AdjustmentCatalog.All
            from alike in EffectsOf(adjustment)
                .GroupBy(effect => Methods(new Combination(adjustment, effect, sampling)))
            group adjustment.Name by $"{Names(alike)} | {alike.Key}" into row
            select $"{string.Join(", ", row)} | {row.Key}");

    private static string Methods(Combination combination)
    {
        string? chosen = combination.Default?.Name;
        IEnumerable<string> others = combination.Valid.Select(method => method.Name).Where(name => name != chosen);
        IEnumerable<string> weak = VarianceMethod.Catalog
            .Where(method => method.Judge(combination) is { Caveat: not null })
            .Select(method => method.Name);
        return
            $"{(chosen is null ? "none" : $"**{chosen}**")} | {string.Join(", ", others)} | {string.Join(", ", weak)}";
    }

    private static string Names(IEnumerable<EffectTraits> effects) =>
        effects.Count() == AllEffects.Length ? "all" : string.Join(", ", effects.Select(effect => effect.Name));

    private static string Table(string header, IEnumerable<string> rows) =>
        string.Join(
            '\n',
            [
                $"| {header} |",
                $"|{string.Concat(header.Split('|').Select(_ => "---|"))}",
                .. rows.Select(row => $"| {row} |"),
            ]);
}
