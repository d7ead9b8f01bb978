namespace PropensityMatching;

/// <summary>The options of inverse probability weights.</summary>
internal sealed record WeightingOptions
{
    /// <summary>Whether each weight is multiplied by its arm's share of the sample.</summary>
    public bool IsStabilized { get; init; }

    /// <summary>Rows whose score is below this, or above one minus it, are left out.</summary>
    public double Trimming { get; init; }

    /// <summary>The cap on the weights, if they have one.</summary>
    public Truncation? Truncation { get; init; }

    public WeightingOptions WithTrimming(double threshold) =>
        this with { Trimming = Require.That(threshold is > 0 and < 0.5, threshold, "above 0 and below 0.5") };

    /// <summary>Declares the trimming and the cap of an adjustment, given how it takes other options.</summary>
    public Options<T> Declare<T>(Options<T> options, Func<T, Func<WeightingOptions, WeightingOptions>, T> with)
        where T : ISetting =>
        options
            .Number(nameof(Trimming), Trimming > 0 ? Trimming : null, (old, threshold) =>
                with(old, own => own.WithTrimming(threshold)))
            .Number(nameof(Truncation), Truncation is { IsQuantile: false } cap ? cap.Value : null, (old, maximum) =>
                with(old, own => own with { Truncation = Truncation.At(maximum) }))
            .Number("TruncationAtQuantile", Truncation is { IsQuantile: true } at ? at.Value : null, (old, share) =>
                with(old, own => own with { Truncation = Truncation.AtQuantile(share) }));

    public string? DescribeTrimming() => Trimming > 0 ? $"scores trimmed at {Phrases.Exact(Trimming)}" : null;
}
