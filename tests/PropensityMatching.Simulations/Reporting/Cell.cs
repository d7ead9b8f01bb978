namespace PropensityMatching.Simulations;

/// <summary>A published figure beside ours.</summary>
internal sealed record Cell(PublishedFigure Published, Measurement Ours, int PaperSamples)
{
    private const double ErrorsAllowed = 3;

    /// <summary>The error of the difference: our Monte Carlo error, the paper's, and the paper's rounding.</summary>
    public double Error => Math.Sqrt(
        Ours.Variance + (Ours.VariancePerSample / PaperSamples) + (Math.Pow(0.01, Published.Decimals) / 12));

    public double ErrorsApart => Math.Abs(Ours.Value - Published.Value) / Error;

    // Put this way round, a figure that could not be computed is marked too.
    public bool IsMarked => !(ErrorsApart <= ErrorsAllowed);

    /// <summary>The cell as a table shows it. The cause's label appears only if the cell is marked.</summary>
    public string ToMarkdown(string label)
    {
        string ours = Ours.Value.ToString($"F{Published.Decimals}", null);
        int errorDecimals = Published.Decimals + (Error < Math.Pow(0.1, Published.Decimals) ? 1 : 0);
        string error = Error.ToString($"F{errorDecimals}", null);
        return IsMarked ? $"{Published.Text}<br>**{ours}** ±{error} **{label}**" : $"{Published.Text}<br>{ours} ±{error}";
    }
}
