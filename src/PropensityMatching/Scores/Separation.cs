namespace PropensityMatching;

/// <summary>Explains a binary model whose maximum lies at infinity, and refuses one that leaves no overlap.</summary>
internal sealed class Separation
{
    private readonly BinaryScoreFit _fit;
    private readonly double[] _response;
    private readonly string _model;
    private readonly int _certainRows;

    /// <exception cref="EstimationException">The responses are separated in most rows.</exception>
    public Separation(BinaryScoreFit fit, double[] response, string model)
    {
        (_fit, _response, _model) = (fit, response, model);
        Span<int> rows = stackalloc int[2],
            certain = stackalloc int[2];
        for (int row = 0; row < response.Length; row++)
        {
            if (fit.Weights[row] > 0)
            {
                rows[response[row] > 0 ? 1 : 0]++;
                certain[response[row] > 0 ? 1 : 0] += IsCertain(fit.Means[row]) ? 1 : 0;
            }
        }

        _certainRows = certain[0] + certain[1];
        if (2 * certain[0] > rows[0] && 2 * certain[1] > rows[1])
        {
            throw new EstimationException(
                $"Separation in the {model}: {Phrases.Names(Culprits())} predicts the response perfectly in "
                    + $"{Phrases.Count(_certainRows)} of {Phrases.Count(rows[0] + rows[1])} rows, so the groups cannot "
                    + "be compared. Remove such columns from the formula, or keep only rows where the groups "
                    + "overlap.");
        }
    }

    public static bool IsCertain(double probability) => probability is < 1e-7 or > 1 - 1e-7;

    public void Warn(List<StudyWarning> warnings) =>
        warnings.Add(
            WarningCode.PartialSeparation,
            $"In the {_model}, {Phrases.Names(Culprits())} occurs with one response only, so "
                + $"{Phrases.Count(_certainRows, "row has", "rows have")} a fitted probability of 0 or 1 and no "
                + "counterpart. Merge rare levels, or leave those rows out.");

    // A column that separates by itself is a clearer answer than the solver's direction, which mixes in others.
    private string[] Culprits()
    {
        string[] alone =
        [
            .. _fit
                .Design.Matrix.BalanceColumns.Where(column => Separates(column.Values))
                .Select(column => column.Name),
        ];
        return alone.Length > 0 ? alone : _fit.Design.NamesWhere(_fit.Model.Diverges);
    }

    private bool Separates(double[] values)
    {
        Span<double> lowest = [double.PositiveInfinity, double.PositiveInfinity];
        Span<double> highest = [double.NegativeInfinity, double.NegativeInfinity];
        for (int row = 0; row < values.Length; row++)
        {
            if (_fit.Weights[row] > 0)
            {
                int group = _response[row] > 0 ? 1 : 0;
                (lowest[group], highest[group]) = (
                    Math.Min(lowest[group], values[row]),
                    Math.Max(highest[group], values[row]));
            }
        }

        return (highest[0] <= lowest[1] && lowest[0] < highest[1])
            || (highest[1] <= lowest[0] && lowest[1] < highest[0]);
    }
}
