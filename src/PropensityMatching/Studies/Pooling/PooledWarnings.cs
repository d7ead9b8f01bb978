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
        WarningCode.ImmortalTime,
    ];

    public static List<StudyWarning> Of(PooledResult pooled)
    {
        List<StudyWarning> warnings = Of([.. pooled.Results.Select(result => result.Warnings)]);

        IEnumerable<string> all = pooled.Results.SelectMany(result => result.Effects).Select(effect => effect.Name);
        if (all.Except(pooled.Effects.Select(effect => effect.Name)).ToArray() is [_, ..] unpooled)
        {
            warnings.Add(
                WarningCode.FewObservations, $"Left out {Phrases.Names(unpooled)}, which some data sets cannot give.");
        }

        return warnings;
    }

    /// <summary>The warnings of each data set, as one list.</summary>
    public static List<StudyWarning> Of(IReadOnlyList<StudyWarning>[] results) =>
        [.. results.SelectMany(Codes).Except([WarningCode.SingleImputation]).SelectMany(code => Merge(results, code))];

    private static IEnumerable<WarningCode> Codes(IReadOnlyList<StudyWarning> result) =>
        result.Select(warning => warning.Code);

    // Messages that differ only in their numbers are shown by the first data set's.
    private static IEnumerable<StudyWarning> Merge(IReadOnlyList<StudyWarning>[] results, WarningCode code)
    {
        IReadOnlyList<StudyWarning>[] warned = [.. results.Where(result => Codes(result).Contains(code))];
        if (2 * warned.Length < results.Length && NeedHalfOfTheDataSets.Contains(code))
        {
            return [];
        }

        string share = $"In {Phrases.Count(warned.Length)} of {Phrases.Count(results.Length)} data sets. The first: ";
        return warned[0]
            .Where(warning => warning.Code == code)
            .Select(warning => results.All(result => result.Contains(warning))
                ? warning
                : new StudyWarning(code, share + warning.Message));
    }
}
