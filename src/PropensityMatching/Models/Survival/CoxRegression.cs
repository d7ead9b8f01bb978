using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The Cox solver: any covariates, row weights, Breslow or Efron ties. Rows may come in any order. Under Breslow's rule
/// weights may be negative, as augmented risk sets need. The regressors' intercept is left out of the model.
/// </summary>
internal sealed class CoxRegression : NewtonSolver
{
    private readonly int _size;
    private readonly double[] _scratch;
    private readonly double[] _weightedRisks;
    private readonly double[] _martingales;
    private readonly double[] _expected;
    private readonly double[] _magnitudes;

    // The risk-weighted covariates of the rows that leave at each time; under Efron's rule, of the failing rows too.
    private readonly double[] _leaving;
    private readonly double[] _failing;
    private readonly double[] _atRisk;

    public CoxRegression(Regressors regressors, EventTimes grid, CoxTies ties, Execution execution)
        : base(regressors.ColumnCount)
    {
        (Grid, _size, _scratch) = (grid, regressors.ColumnCount, regressors.NewScratch());
        Rows = new RowPass(regressors, execution);
        RiskSets = new CoxRiskSets(grid, ties);
        int rows = regressors.RowCount;
        (Linear, Risks, _weightedRisks) = (
            Arrays.Zeroed<double>(rows),
            Arrays.Zeroed<double>(rows),
            Arrays.Zeroed<double>(rows));
        (_martingales, _expected) = (Arrays.Zeroed<double>(rows), Arrays.Zeroed<double>(rows));
        (_magnitudes, _atRisk) = (new double[_size], new double[_size]);
        _leaving = new double[grid.Count * (_size - 1)];
        _failing = new double[ties == CoxTies.Efron ? _leaving.Length : 0];
    }

    public EventTimes Grid { get; }

    public RowPass Rows { get; }

    public CoxRiskSets RiskSets { get; }

    public double[] Weights { get; private set; } = [];

    /// <summary>Each row's linear predictor, with the covariates centred.</summary>
    public double[] Linear { get; }

    /// <summary>
    /// Each row's relative risk, by which it multiplies the baseline hazard of <see cref="RiskSets"/>.
    /// </summary>
    public double[] Risks { get; }

    public double LogLikelihood { get; private set; }

    protected override ReadOnlySpan<double> Gradient => Rows.Gradient;

    protected override ReadOnlySpan<double> Curvature => Rows.Curvature;

    /// <summary>Fits the model, from a fit to similar weights when one is given.</summary>
    /// <param name="weights">The row weights.</param>
    /// <param name="rowCounts">For Efron's rule, the number of weighted rows that each entry stands for.</param>
    /// <param name="nearby">A fit to start from.</param>
    /// <exception cref="EstimationException">There is no event, or the fit does not converge.</exception>
    public void Fit(double[] weights, double[] rowCounts, CoxRegression? nearby = null)
    {
        Weights = weights;
        RiskSets.Weigh(weights, rowCounts);
        double events = Vectors.Sum(RiskSets.Events);
        if (!(events > 0))
        {
            throw new EstimationException("A Cox model has no events among the rows it is fitted on.");
        }

        Array.Clear(Coefficients);
        if (!(nearby is null ? Maximize(events) : MaximizeFrom(nearby, events)))
        {
            throw new EstimationException("A Cox model did not converge. Look for extreme weights or covariates.");
        }

        LogLikelihood = UpdateRisks();
    }

    protected override double Magnitude(int column) => column == 0 ? double.PositiveInfinity : _magnitudes[column];

    [MethodImpl(Lanes.Hot)]
    protected override double Evaluate(bool withCurvature)
    {
        double likelihood = UpdateRisks();
        (int[] spans, bool[] isEvent, double[] weights) = (Grid.Spans, Grid.IsEvent, Weights);
        for (int row = 0; row < spans.Length; row++)
        {
            double hazard = RiskSets.CumulativeHazard[spans[row]],
                observed = 0;
            if (isEvent[row])
            {
                (hazard, observed) = (hazard - RiskSets.At[spans[row] - 1].LostHazard, weights[row]);
            }

            _expected[row] = _weightedRisks[row] * hazard;
            _martingales[row] = observed - _expected[row];
        }

        Rows.SumMoments(_martingales, withCurvature ? _expected : null);
        if (withCurvature)
        {
            SumCovariatesByTime();
            SubtractRiskSetMeans();
        }

        return likelihood;
    }

    [MethodImpl(Lanes.Hot)]
    private double UpdateRisks()
    {
        Rows.Predict(Coefficients, Linear);
        Vectors.Exponentiate(Linear, Risks);
        Vectors.Multiply(Risks, Weights, _weightedRisks);
        double likelihood = 0;
        (bool[] isEvent, double[] weights, double[] linear) = (Grid.IsEvent, Weights, Linear);
        for (int row = 0; row < isEvent.Length; row++)
        {
            likelihood += weights[row] * linear[row] * Unsafe.As<bool, byte>(ref isEvent[row]);
        }

        return likelihood - RiskSets.Update(_weightedRisks);
    }

    [MethodImpl(Lanes.Hot)]
    private void SumCovariatesByTime()
    {
        Array.Clear(_leaving);
        Array.Clear(_failing);
        (Regressors regressors, int covariates) = (Rows.Regressors, _size - 1);
        for (int index = 0, row = 0; index < regressors.TileCount; index++)
        {
            ReadOnlySpan<double> tile = regressors.Tile(index, _scratch)[Regressors.TileRows..];
            for (int offset = 0, rows = regressors.RowsIn(index); offset < rows; offset++, row++)
            {
                int start = (Grid.Spans[row] - 1) * covariates;
                bool fails = _failing.Length > 0 && Grid.IsEvent[row];
                for (int column = 0; column < covariates && start >= 0; column++)
                {
                    double value = _weightedRisks[row] * tile[(column * Regressors.TileRows) + offset];
                    _leaving[start + column] += value;
                    if (fails)
                    {
                        _failing[start + column] += value;
                    }
                }
            }
        }
    }

    // Turns Σ expected × x xᵀ into the information, by taking off each step's w × x̄ x̄ᵀ.
    [MethodImpl(Lanes.Hot)]
    private void SubtractRiskSetMeans()
    {
        Span<double> curvature = Rows.Curvature;
        int covariates = _size - 1;
        for (int column = 0; column < _size; column++)
        {
            (_magnitudes[column], _atRisk[column]) = (curvature[(column * _size) + column], 0);
        }

        for (int time = Grid.Count - 1; time >= 0; time--)
        {
            CoxRiskSets.Sums sums = RiskSets.At[time];
            int start = time * covariates;
            for (int outer = 0; outer < covariates; outer++)
            {
                double atRisk = _atRisk[outer] += _leaving[start + outer];
                double failing = sums.LostSquare == 0 ? 0 : _failing[start + outer];
                double byAtRisk = (sums.Square * atRisk) - (sums.LostSquare * failing);
                double byFailing = (sums.TwiceLostSquare * failing) - (sums.LostSquare * atRisk);
                Span<double> row = curvature.Slice(((outer + 1) * _size) + 1, outer + 1);
                for (int inner = 0; inner < row.Length; inner++)
                {
                    row[inner] -=
                        (byAtRisk * _atRisk[inner]) + (byFailing == 0 ? 0 : byFailing * _failing[start + inner]);
                }
            }
        }
    }
}
