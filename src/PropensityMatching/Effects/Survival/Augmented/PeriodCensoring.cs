namespace PropensityMatching;

/// <summary>
/// An arm's censoring weights at the middle of each period, as exp(risk × baseline − marginal − at entry). See
/// <see cref="DropOutModel"/>. The rows' arrays hold all rows, with zero outside the arm.
/// </summary>
internal sealed class PeriodCensoring(CensoringWeightedTable table, FollowUpPeriods periods)
{
    // For each period, the drop-out model's own that holds its middle.
    private readonly int[] _own =
    [
        .. periods.Starts.Zip(periods.Starts.Skip(1), (start, end) =>
            Array.FindIndex(table.Model.Times.Periods, period => period.End.Place > (start + end) / 2)),
    ];

    public double[] Risks { get; } = Arrays.Zeroed<double>(table.FollowUp.RowCount);

    public double[] AtEntry { get; } = Arrays.Zeroed<double>(table.FollowUp.RowCount);

    private DropOutModel Model => table.Model;

    public double BaselineIn(int period) => Model.Baseline[_own[period]];

    public double MarginalIn(int period) => Model.Marginal[_own[period]];

    /// <summary>Reads the model's latest fit.</summary>
    public void Update()
    {
        for (int member = 0; member < table.Rows.Length; member++)
        {
            int row = table.Rows[member];
            int first = Model.Times.FirstPeriods[member];
            Risks[row] = Model.RiskOf(member);
            AtEntry[row] = (Risks[row] * Model.Baseline[first]) - Model.Marginal[first];
        }
    }

    /// <summary>Adds to each row's term how its weight moves an estimate through these weights.</summary>
    public void AddInfluence(CensoringSlopes slopes, double[] terms)
    {
        double[] inBaseline = new double[Model.Baseline.Length];
        double[] inMarginal = new double[Model.Baseline.Length];
        for (int period = 0; period < periods.Count; period++)
        {
            inBaseline[_own[period]] += slopes.Baseline[period];
            inMarginal[_own[period]] += slopes.Marginal[period];
        }

        double[] inLinear = Arrays.Uninitialized<double>(table.Rows.Length);
        for (int member = 0; member < inLinear.Length; member++)
        {
            int row = table.Rows[member];
            int first = Model.Times.FirstPeriods[member];
            inBaseline[first] += slopes.AtEntry[row] * Risks[row];
            inMarginal[first] -= slopes.AtEntry[row];
            inLinear[member] = Risks[row] * (slopes.Risks[row] + (slopes.AtEntry[row] * Model.Baseline[first]));
        }

        Model.AddInfluence(table.Rows, inBaseline, inMarginal, inLinear, terms);
    }
}

/// <summary>An estimate's derivatives in the four parts of a <see cref="PeriodCensoring"/>.</summary>
internal sealed record CensoringSlopes(double[] Risks, double[] AtEntry, double[] Baseline, double[] Marginal);
