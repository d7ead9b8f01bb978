namespace PropensityMatching;

/// <summary>
/// Explains a binary model whose maximum lies at infinity, and refuses one that leaves no overlap. It keeps only its
/// conclusions, since the arrays that it reads are the caller's and may be reused.
/// </summary>
internal sealed class Separation
{
    private const double CertaintyMargin = 1e-7;

    private readonly string _model;
    private readonly int _certainRows;
    private readonly string[] _culprits = [];

    /// <param name="fit">The fit, just made.</param>
    /// <param name="response">Its 0/1 response.</param>
    /// <param name="model">Its name in messages.</param>
    /// <param name="willWarn">Whether the columns at fault are to be named, which a replicate has no use for.</param>
    /// <exception cref="EstimationException">The responses are separated in most rows.</exception>
    public Separation(BinaryScoreFit fit, double[] response, string model, bool willWarn)
    {
        int[] rows = new int[2];
        int[] certain = new int[2];
        for (int row = 0; row < response.Length; row++)
        {
            if (fit.Weights[row] > 0)
            {
                int group = GroupOf(response[row]);
                rows[group]++;
                certain[group] += IsCertain(fit.Means[row]) ? 1 : 0;
            }
        }

        _model = model;
        _certainRows = certain.Sum();
        bool leavesNoOverlap = 2 * certain[0] > rows[0] && 2 * certain[1] > rows[1];
        if (willWarn || leavesNoOverlap)
        {
            _culprits = Culprits(fit, response, rows);
        }

        if (leavesNoOverlap)
        {
            throw new EstimationException(
                $"Separation in the {model}: {Phrases.Names(_culprits)} predicts the response perfectly in "
                + $"{Phrases.Count(_certainRows)} of {Phrases.Count(rows.Sum())} rows, so the groups cannot be "
                + "compared. Remove such columns from the formula, or keep only rows where the groups overlap.");
        }
    }

    public static bool IsCertain(double probability) => probability is < CertaintyMargin or > 1 - CertaintyMargin;

    public void Warn(List<StudyWarning> warnings) => warnings.Add(
        WarningCode.PartialSeparation,
        $"In the {_model}, {Phrases.Names(_culprits)} occurs with one response only, so "
        + $"{Phrases.Count(_certainRows, "row has", "rows have")} a fitted probability of 0 or 1 and no "
        + "counterpart. Merge rare levels, or leave those rows out.");

    private static int GroupOf(double response) => response > 0 ? 1 : 0;

    // A column that separates by itself is a clearer answer than the solver's direction, which mixes in others.
    private static string[] Culprits(BinaryScoreFit fit, double[] response, int[] groupSizes)
    {
        string[] alone =
        [
            .. fit.Design.Matrix.Covariates
                .Where(column => Separates(column, response, fit.Weights, groupSizes))
                .Select(column => column.Name),
        ];
        return alone.Length > 0 ? alone : fit.Design.NamesWhere(fit.Model.Diverges);
    }

    // Whether one group's values end where the other's begin, or before.
    private static bool Separates(DesignColumn column, double[] response, double[] weights, int[] groupSizes)
    {
        double[] lowest = [double.PositiveInfinity, double.PositiveInfinity];
        double[] highest = [double.NegativeInfinity, double.NegativeInfinity];
        int[] seen = new int[2];
        void Include(int group, double value)
        {
            lowest[group] = Math.Min(lowest[group], value);
            highest[group] = Math.Max(highest[group], value);
            seen[group]++;
        }

        foreach ((int row, double value) in column.Entries().Where(entry => weights[entry.Row] > 0))
        {
            Include(GroupOf(response[row]), value);
        }

        // The rows that a sparse column leaves out are zero.
        for (int group = 0; group < 2; group++)
        {
            if (seen[group] < groupSizes[group])
            {
                Include(group, 0);
            }
        }

        bool IsBelow(int first, int second) => highest[first] <= lowest[second] && lowest[first] < highest[second];
        return IsBelow(0, 1) || IsBelow(1, 0);
    }
}
