namespace PropensityMatching;

/// <summary>The coefficient of treatment in a weighted Cox model whose first regressor it is.</summary>
internal abstract class HazardMeasure(
    FittedSample fit, Regressors regressors, EventTimes grid, CoxTies ties, HazardMeasure? full) : EffectMeasure(fit, 1)
{
    public static readonly Contrast LogRatio = new(0);

    protected const int Treatment = 1;
    private const double LargestLogRatio = 15;

    private readonly double[] _treatmentUnits = regressors.ToOriginalUnits(Treatment);
    private readonly double[] _rowCounts = new double[ties == CoxTies.Efron ? regressors.RowCount : 0];
    private CoxResiduals? _residuals;

    /// <summary>The share of the risk set that fails at an event time, averaged over the events.</summary>
    public double TiedShare =>
        Enumerable.Range(0, grid.Count).Sum(time => Model.RiskSets.Events[time] * Model.RiskSets.At[time].Hazard)
        / Vectors.Sum(Model.RiskSets.Events);

    protected CoxRegression Model { get; } = new(regressors, grid, ties, fit.Sample.Execution);

    protected CoxTies Ties => ties;

    protected bool IsFinite =>
        !Model.Diverges(Treatment) && !Model.IsAliased(Treatment) && Math.Abs(Values[0]) < LargestLogRatio;

    private CoxResiduals Residuals => _residuals ??= CoxResiduals.ForInfluenceOn(Model, _treatmentUnits);

    public override void Evaluate()
    {
        double[] weights = Weigh();
        if (ties == CoxTies.Efron)
        {
            CountEvents();
        }

        Model.Fit(weights, _rowCounts, full?.Model);
        Values[0] = Vectors.Dot(_treatmentUnits, Model.Coefficients);
        RequireSolution();
    }

    public override Influence Linearize(int value) => InfluenceOf(Residuals.Score());

    /// <summary>The same model of the same sample, under another rule for ties.</summary>
    public abstract HazardMeasure With(CoxTies otherTies);

    /// <summary>The score statistic for a hazard ratio that rises with time, over its robust standard error.</summary>
    public double TrendStatistic()
    {
        Influence influence = InfluenceOf(Residuals.Trend());
        double[] terms = influence.Terms;
        Vectors.Multiply(terms, Sample.Weights, terms);
        if (influence.TargetTerms is double[] targetTerms)
        {
            // Augmented risk sets also read the target population, and their working models.
            var throughModels = new Derivatives(Cohort.Count);
            Array.ForEach(influence.Others, other => throughModels.Add(other.Output, other.Derivatives));
            throughModels.WalkBack(Steps);
            Vectors.Multiply(targetTerms, Sample.TargetWeights, targetTerms);
            Vectors.AddMultiple(terms, 1, targetTerms, terms);
            Vectors.AddMultiple(terms, 1, throughModels.RowTerms, terms);
        }

        double variance = Cohort.Survey?.VarianceOfTotal(terms, Cohort.Weights) ?? Vectors.Dot(terms, terms);
        double statistic = Vectors.Sum(terms) / Math.Sqrt(variance);
        Arrays.Return(terms);
        return statistic;
    }

    /// <summary>The weights of the solver's rows, under the sample's present weights.</summary>
    protected abstract double[] Weigh();

    /// <summary>The solver's row that holds the event of a row of the cohort; −1 if it has none.</summary>
    protected abstract int PlaceOfEvent(int row);

    /// <summary>Turns derivatives in the weights of the solver's rows into an influence.</summary>
    protected abstract Influence InfluenceOf(double[] residuals);

    protected virtual void RequireSolution()
    {
        if (!IsFinite)
        {
            throw new EstimationException(
                $"The Cox coefficient of '{Sample.Settings.Treatment}' is infinite: one arm has no events while the "
                    + "other is at risk, or covariates determine the treatment. The hazard ratio has no finite "
                    + "estimate; the restricted mean may have.");
        }
    }

    private void CountEvents()
    {
        Array.Clear(_rowCounts);
        for (int row = 0; row < Cohort.Count; row++)
        {
            if (Sample.Weights[row] > 0 && PlaceOfEvent(row) is int place and >= 0)
            {
                _rowCounts[place]++;
            }
        }
    }
}
