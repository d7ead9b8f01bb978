using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The log hazard ratio of a weighted Cox model: marginal on treatment alone, conditional with covariates.
/// </summary>
internal sealed class HazardMeasure : EffectMeasure
{
    private const int Treatment = 1;
    private const double LargestLogRatio = 15;

    private readonly Problem _problem;
    private readonly HazardMeasure? _full;
    private readonly CoxRegression _model;
    private readonly AugmentedRiskSets? _augmentation;
    private readonly double[] _treatmentUnits;
    private readonly double[] _weights;
    private readonly double[] _rowCounts;
    private CoxResiduals? _residuals;

    private HazardMeasure(FittedSample fit, Problem problem, HazardMeasure? full)
        : base(fit, 1)
    {
        SampleWeights sample = fit.Sample;
        (_problem, _full) = (problem, full);
        Regressors regressors = problem.Cells?.Treatment ?? problem.Covariates!.Regressors;
        _model = new CoxRegression(regressors, problem.Cells?.Grid ?? problem.Grid, problem.Ties, sample.Execution);
        (_weights, _rowCounts, _treatmentUnits) = (
            new double[regressors.RowCount],
            new double[regressors.RowCount],
            regressors.ToOriginalUnits(Treatment));
        _augmentation = problem.WorkingModel is null
            ? null
            : new AugmentedRiskSets(sample, problem.Grid, problem.WorkingModel, full?._augmentation);
    }

    private CoxResiduals Residuals => _residuals ??= CoxResiduals.ForInfluenceOn(_model, _treatmentUnits);

    /// <summary>The marginal model, augmented when a working model (with treatment first) is given.</summary>
    public static HazardMeasure Marginal(
        FittedSample fit,
        EventTimes grid,
        CoxTies ties,
        ModelDesign? workingModel) =>
        new(
            fit,
            new Problem(
                grid,
                ties,
                new HazardCells(fit.Cohort, grid, complete: workingModel is not null),
                null,
                workingModel),
            null);

    /// <summary>The model on treatment, which is the design's first column, and covariates.</summary>
    public static HazardMeasure Conditional(
        FittedSample fit,
        EventTimes grid,
        CoxTies ties,
        ModelDesign covariates) => new(fit, new Problem(grid, ties, null, covariates, null), null);

    public override void Evaluate()
    {
        if (_augmentation is null)
        {
            PoolRows();
        }
        else
        {
            _augmentation.Fill(_problem.Cells!, _weights);
        }

        _model.Fit(_weights, _rowCounts, _full?._model);
        Values[0] = Vectors.Dot(_treatmentUnits, _model.Coefficients);
        bool isFinite =
            !_model.Diverges(Treatment) && !_model.IsAliased(Treatment) && Math.Abs(Values[0]) < LargestLogRatio;

        // Negative augmented events can leave the equation without a root, wherever the solver came to rest.
        if (
            _augmentation is not null
            && !(isFinite && Math.Abs(_model.Rows.Gradient[Treatment]) < 1e-3 * Vectors.Sum(_model.RiskSets.Events)))
        {
            throw AugmentedRiskSets.NoSolution();
        }

        if (!isFinite)
        {
            throw new EstimationException(
                $"The Cox coefficient of '{Sample.Settings.Treatment}' is infinite: one arm has no events while the "
                    + "other is at risk, or covariates determine the treatment. The hazard ratio has no finite "
                    + "estimate; the restricted mean may have.");
        }
    }

    public override EffectMeasure For(FittedSample replica) => new HazardMeasure(replica, _problem, this);

    public override Influence Linearize(int value) => new(ByRow(Residuals.Score()));

    /// <summary>The score statistic for a hazard ratio that rises with time, over its robust standard error.</summary>
    [MethodImpl(Lanes.Hot)]
    public double TrendStatistic()
    {
        (double[] residuals, double[] weights, int[]? cellOfRow) = (
            Residuals.Trend(),
            Sample.Weights,
            _problem.Cells?.CellOfRow);
        double total = Vectors.Dot(residuals, _weights),
            squares = 0;
        if (Cohort.Survey is SurveyLayout survey)
        {
            double[] terms = ByRow(residuals);
            Vectors.Multiply(terms, weights, terms);
            return total / Math.Sqrt(survey.VarianceOfTotal(terms, Cohort.Weights));
        }

        for (int row = 0; row < weights.Length; row++)
        {
            double term = weights[row] * residuals[cellOfRow?[row] ?? row];
            squares += term * term;
        }

        return total / Math.Sqrt(squares);
    }

    public override void Review(List<StudyWarning> warnings)
    {
        _augmentation?.Review(warnings);
        if (_problem.Covariates is ModelDesign covariates)
        {
            CoxScoreFit.Review(_model, covariates, "Cox model", warnings);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void PoolRows()
    {
        Array.Clear(_weights);
        Array.Clear(_rowCounts);
        bool countsRows = _problem.Ties == CoxTies.Efron;
        (double[] weights, int[]? cellOfRow) = (Sample.Weights, _problem.Cells?.CellOfRow);
        for (int row = 0; row < weights.Length; row++)
        {
            int cell = cellOfRow?[row] ?? row;
            _weights[cell] += weights[row];
            _rowCounts[cell] += countsRows && weights[row] > 0 ? 1 : 0;
        }
    }

    private double[] ByRow(double[] byCell)
    {
        if (_problem.Cells?.CellOfRow is not int[] cellOfRow)
        {
            return byCell;
        }

        double[] byRow = Arrays.Uninitialized<double>(cellOfRow.Length);
        Vectors.Gather(byCell, cellOfRow, byRow);
        return byRow;
    }

    private sealed record Problem(
        EventTimes Grid,
        CoxTies Ties,
        HazardCells? Cells,
        ModelDesign? Covariates,
        ModelDesign? WorkingModel);
}
