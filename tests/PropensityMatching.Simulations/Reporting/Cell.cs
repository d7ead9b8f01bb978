namespace PropensityMatching.Simulations;

/// <summary>A published figure beside ours.</summary>
internal sealed record Cell(PublishedFigure Published, Measurement Ours, int PaperSamples)
{
    private const double ErrorsAllowed = 3;

    /// <summary>False, too, for a figure that could not be computed.</summary>
    public bool Agrees => Math.Abs(Ours.Value - Published.Value) / Error <= ErrorsAllowed;

    /// <summary>The error of the difference: our Monte Carlo error, the paper's, and the paper's rounding.</summary>
    private double Error => Math.Sqrt(
        Ours.Variance + (Ours.VariancePerSample / PaperSamples) + (Math.Pow(0.01, Published.Decimals) / 12));

    public string ToMarkdown()
    {
        bool errorRoundsToZero = Error < Math.Pow(0.1, Published.Decimals) / 2;
        string value = Ours.Value.ToString($"F{Published.Decimals}", null);
        string error = Error.ToString($"F{Published.Decimals + (errorRoundsToZero ? 1 : 0)}", null);
        return Agrees ? $"{Published.Text}<br>{value} ±{error}" : $"{Published.Text}<br>**{value} ±{error}**";
    }
}
