using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The Cox solver: any covariates, row weights, delayed entry, Breslow or Efron ties. With E a row's expected events,
/// the score is Σ (observed − E) x, and the information is Σ E x xᵀ less <see cref="CoxRiskSetMeans"/>. Rows may come
/// in any order. Weights may be negative, as long as every risk set is positive. The regressors' intercept is left out
/// of the model. The weights are the caller's, and every other array is the solver's own.
/// </summary>
internal sealed class CoxRegression(Regressors regressors, EventTimes grid, CoxTies ties, Execution execution)
    : NewtonSolver(regressors.ColumnCount)
{
    private readonly CoxRiskSetMeans _means = new(regressors, grid, ties);
    private readonly double[] _weightedRisks = Arrays.Zeroed<double>(regressors.RowCount);
    private readonly double[] _martingales = Arrays.Zeroed<double>(regressors.RowCount);
    private readonly double[] _expected = Arrays.Zeroed<double>(regressors.RowCount);
    private readonly double[] _magnitudes = new double[regressors.ColumnCount];

    public EventTimes Grid => grid;

    /// <summary>A part of each row's linear predictor that is not fitted; null if there is none.</summary>
    public double[]? Offsets { get; init; }

    public RowPass Rows { get; } = new(regressors, execution);

    public CoxRiskSets RiskSets { get; } = new(grid, ties);

    public double[] Weights { get; private set; } = [];

    /// <summary>Each row's linear predictor, with the covariates centred.</summary>
    public double[] Linear { get; } = Arrays.Zeroed<double>(regressors.RowCount);

    /// <summary>Each row's relative risk, which multiplies the baseline hazard of <see cref="RiskSets"/>.</summary>
    public double[] Risks { get; } = Arrays.Zeroed<double>(regressors.RowCount);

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
        if (!(nearby is null ? Maximize(events) && !HasLostInformation() : MaximizeFrom(nearby, events)))
        {
            throw new EstimationException("A Cox model did not converge. Look for extreme weights or covariates.");
        }

        LogLikelihood = UpdateRisks();
    }

    /// <summary>The log likelihood of the fitted rows with every coefficient zero.</summary>
    public double NullLogLikelihood()
    {
        double likelihood = -RiskSets.Update(Weights, timeWeights: null);
        RiskSets.Update(_weightedRisks, timeWeights: null);
        return likelihood;
    }

    /// <summary>
    /// Leaves in <see cref="Rows"/> the score and the information of the fit, with each event time counted by a weight.
    /// </summary>
    public void SumMoments(double[] timeWeights)
    {
        RiskSets.Update(_weightedRisks, timeWeights);
        SumMoments(withCurvature: true, timeWeights);
        RiskSets.Update(_weightedRisks, timeWeights: null);
    }

    /// <summary>Warns of the columns that were dropped, and of those whose coefficients are infinite.</summary>
    public void Review(ModelDesign design, string name, List<StudyWarning> warnings)
    {
        design.WarnOfAliased(IsAliased, name, warnings);
        if (design.NamesWhere(Diverges) is { Length: > 0 } diverging)
        {
            warnings.Add(
                WarningCode.PartialSeparation,
                $"In the {name}, the coefficient of {Phrases.Names(diverging)} is infinite, as when a level has no "
                    + "events. Merge rare levels.");
        }
    }

    protected override double Magnitude(int column) => column == 0 ? double.PositiveInfinity : _magnitudes[column];

    protected override double Evaluate(bool withCurvature)
    {
        double likelihood = UpdateRisks();
        SumMoments(withCurvature, timeWeights: null);
        return likelihood;
    }

    // On the way to infinity the risks span so many powers of ten that rounding can wipe out the curvature. The steps
    // then stop, at a point that is no maximum.
    private bool HasLostInformation() =>
        Enumerable.Range(1, Coefficients.Length - 1)
            .Any(column => Information.IsSkipped(column) && !IsAliased(column) && !Diverges(column));

    // Returns the log likelihood: Σ weight × linear predictor over the events, less Σ w log D.
    [MethodImpl(Lanes.Hot)]
    private double UpdateRisks()
    {
        Rows.Predict(Coefficients, Linear);
        if (Offsets is not null)
        {
            Vectors.AddMultiple(Linear, 1, Offsets, Linear);
        }

        Vectors.Exponentiate(Linear, Risks);
        Vectors.Multiply(Risks, Weights, _weightedRisks);
        bool[] isEvent = grid.IsEvent;
        double[] weights = Weights;
        double[] linear = Linear;
        double ofEvents = 0;
        for (int row = 0; row < isEvent.Length; row++)
        {
            ofEvents += weights[row] * linear[row] * Unsafe.As<bool, byte>(ref isEvent[row]);
        }

        return ofEvents - RiskSets.Update(_weightedRisks, timeWeights: null);
    }

    [MethodImpl(Lanes.Hot)]
    private void SumMoments(bool withCurvature, double[]? timeWeights)
    {
        int[] exits = grid.Exits;
        double[] cumulative = RiskSets.CumulativeHazard;
        for (int row = 0; row < exits.Length; row++)
        {
            double hazard = cumulative[exits[row]] - cumulative[grid.EntryOf(row)];
            double observed = 0;
            if (grid.IsEvent[row])
            {
                int time = exits[row] - 1;
                hazard -= RiskSets.At[time].LostHazard;
                observed = timeWeights is null ? Weights[row] : Weights[row] * timeWeights[time];
            }

            _expected[row] = _weightedRisks[row] * hazard;
            _martingales[row] = observed - _expected[row];
        }

        Rows.SumMoments(_martingales, withCurvature ? _expected : null);
        if (withCurvature)
        {
            // A column's information is judged against its size before the means cancel most of it.
            for (int column = 0; column < _magnitudes.Length; column++)
            {
                _magnitudes[column] = Rows.Curvature[(column * _magnitudes.Length) + column];
            }

            _means.SubtractFrom(Rows.Curvature, _weightedRisks, RiskSets);
        }
    }
}
