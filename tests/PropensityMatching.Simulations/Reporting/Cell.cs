namespace PropensityMatching.Simulations;

/// <summary>A published figure beside ours.</summary>
internal sealed record Cell(PublishedFigure Published, Measurement Ours, int PaperSamples)
{
    public const double ErrorsAllowed = 3;

    /// <summary>The error of the difference: our Monte Carlo error, the paper's, and the paper's rounding.</summary>
    public double Error => Math.Sqrt(
        Ours.Variance + (Ours.VariancePerSample / PaperSamples) + (Math.Pow(0.01, Published.Decimals) / 12));

    public double Gap => Math.Abs(Ours.Value - Published.Value);

    // Put this way round, a figure that could not be computed is marked too.
    public bool IsMarked => !(Gap / Error <= ErrorsAllowed);

    public string OursWithError
    {
        get
        {
            int errorDecimals = Published.Decimals + (Error < Math.Pow(0.1, Published.Decimals) / 2 ? 1 : 0);
            return $"{Ours.Value.ToString($"F{Published.Decimals}", null)} ±{Error.ToString($"F{errorDecimals}", null)}";
        }
    }
}
