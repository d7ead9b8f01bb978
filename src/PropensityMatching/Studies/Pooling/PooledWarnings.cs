namespace PropensityMatching;

/// <summary>The warnings of many fits as one short list, and those about pooling itself.</summary>
internal static class PooledWarnings
{
    // These follow a test or a threshold, which one of many data sets will cross by the chance of its draws.
    private static readonly WarningCode[] NeedHalfOfTheDataSets =
    [
        WarningCode.PoorBalance,
        WarningCode.PoorOverlap,
        WarningCode.ConcentratedWeights,
        WarningCode.ResidualBias,
        WarningCode.NonProportionalHazards,
    ];

    public static List<StudyWarning> Of(PooledResult pooled)
    {
        List<StudyWarning> warnings = [];
        foreach (WarningCode code in pooled.Results.SelectMany(Codes).Except([WarningCode.SingleImputation]))
        {
            warnings.AddRange(Merge(pooled.Results, code));
        }

        IEnumerable<string> all = pooled.Results.SelectMany(result => result.Effects).Select(effect => effect.Name);
        if (all.Except(pooled.Effects.Select(effect => effect.Name)).ToArray() is [_, ..] unpooled)
        {
            warnings.Add(
                WarningCode.FewObservations, $"Left out {Phrases.Names(unpooled)}, which some data sets cannot give.");
        }

        return warnings;
    }

    private static IEnumerable<WarningCode> Codes(EffectResult result) =>
        result.Warnings.Select(warning => warning.Code);

    // Messages that differ only in their numbers are shown by the first data set's.
    private static IEnumerable<StudyWarning> Merge(IReadOnlyList<EffectResult> results, WarningCode code)
    {
        EffectResult[] warned = [.. results.Where(result => Codes(result).Contains(code))];
        if (2 * warned.Length < results.Count && NeedHalfOfTheDataSets.Contains(code))
        {
            return [];
        }

        string share = $"In {Phrases.Count(warned.Length)} of {Phrases.Count(results.Count)} data sets. The first: ";
        return warned[0].Warnings
            .Where(warning => warning.Code == code)
            .Select(warning => results.All(result => result.Warnings.Contains(warning))
                ? warning
                : new StudyWarning(code, share + warning.Message));
    }
}
