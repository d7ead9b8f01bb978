namespace PropensityMatching;

/// <summary>What an analysis of arms reads of one pair's result, whether it is pooled or not.</summary>
/// <param name="Effects">The effects, pooled if there are several data sets.</param>
/// <param name="Fits">The fit to each data set: one, unless they were imputed.</param>
/// <param name="Warnings">The result's warnings.</param>
/// <param name="Balance">Gives its balance table.</param>
internal sealed record PairFit(
    IReadOnlyList<Effect> Effects,
    IReadOnlyList<EffectResult> Fits,
    IReadOnlyList<StudyWarning> Warnings,
    Func<BalanceTable> Balance)
{
    /// <summary>How the data sets were completed; null if they were not.</summary>
    public string? ImputationMethod { get; private init; }

    public static PairFit Of(EffectResult result) =>
        new(result.Effects, [result], result.Warnings, () => result.Sample.Balance);

    public static PairFit Of(PooledResult result) =>
        new(result.Effects, result.Results, result.Warnings, () => result.Balance)
        {
            ImputationMethod = result.ImputationMethod,
        };

    /// <summary>The pair's treated or control arm.</summary>
    public StudyArm ArmAt(int arm)
    {
        string role = EffectKeys.OfLevel(arm);
        ArmSummary[] sizes = [.. Fits.Select(fit => arm == Cohort.Treated ? fit.Sample.Treated : fit.Sample.Control)];

        // "Treated risk at 5" becomes "Risk at 5", and its key "Value@5".
        Effect AsOwn(Effect effect) => effect with
        {
            Key = EffectKeys.Value + effect.Key[role.Length..],
            Name = effect.Name.Replace($"{role} ", "", StringComparison.Ordinal) is [char initial, .. string rest]
                ? char.ToUpperInvariant(initial) + rest
                : effect.Name,
        };

        return new StudyArm(() => Fits[0].Sample.ChancesOf(arm))
        {
            Size = sizes[0] with
            {
                RowCount = (int)Math.Round(sizes.Average(size => size.RowCount)),
                UsedRowCount = (int)Math.Round(sizes.Average(size => size.UsedRowCount)),
                EffectiveSizeBefore = sizes.Average(size => size.EffectiveSizeBefore),
                EffectiveSize = sizes.Average(size => size.EffectiveSize),
            },
            Effects = [.. Effects.Where(effect => effect.Key.Split('@')[0] == role).Select(AsOwn)],
        };
    }
}
