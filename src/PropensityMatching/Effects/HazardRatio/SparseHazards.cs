namespace PropensityMatching;

/// <summary>
/// A hazard ratio with few events, as the ratio of two rates: each arm's events over those that it would expect if
/// treatment did nothing. It gives the limits of the Cox ratio, and stands in for it when an arm has no events.
/// </summary>
internal sealed class SparseHazards
{
    private readonly SurvivalAnalysis _survival;
    private readonly Formula? _covariates;
    private readonly bool _keepsCompeting;
    private readonly Lazy<double[]> _expected;
    private readonly EventTally[] _tallies;

    /// <param name="survival">The fit.</param>
    /// <param name="covariates">Those on which the ratio is conditional; null if it is marginal.</param>
    /// <param name="kind">The kind of hazard.</param>
    public SparseHazards(SurvivalAnalysis survival, Formula? covariates, HazardKind kind)
    {
        _survival = survival;
        _covariates = covariates;
        _keepsCompeting = kind != HazardKind.CauseSpecific;
        _expected = new(ExpectedEvents);
        _tallies = EventTally.OfRates(Analysis.Sample, row => Grid.IsEvent[row], row => _expected.Value[row]);
        if (Array.TrueForAll(_tallies, tally => tally.Events == 0))
        {
            survival.RequireEvents("Nor has the other, so there is no hazard ratio.");
        }

        if (HasEmptyArm && !Inference.CountsEvents(Analysis.Variance))
        {
            survival.RequireEvents("The hazard ratio has no finite estimate. Leave out WithVariance for a limit.");
        }
    }

    /// <summary>Whether an arm has no events, so that the Cox model has no finite coefficient.</summary>
    public bool HasEmptyArm => Array.Exists(_tallies, tally => tally.Events == 0);

    private Analysis Analysis => _survival.Analysis;

    private EventTimes Grid => _survival.FollowUp.Grid;

    /// <summary>Estimates the two rates in place of the Cox model.</summary>
    public Inference RunRates() => Run(Rates()).WithEvents(_tallies);

    /// <summary>Fits the Cox model, and gives its coefficient the limits for few events if it needs them.</summary>
    public Inference RunCox(HazardMeasure measure)
    {
        bool isFragile = Analysis.Variance is BootstrapVariance or FixedReplicateVariance
            && Inference.CountsEvents(Analysis.Variance)
            && _survival.Method.HasEventRows
            && Array.Exists(_tallies, tally => tally.Events < EventTally.Few);
        Inference cox = Run(isFragile ? new FirstOrderHazard(Analysis.Fit, measure) : measure);
        return cox.WithEvents(
            _tallies, contrast => AsRates(contrast.At(cox.Job.Measure.Values), cox.SpreadOf(contrast)));
    }

    private Inference Run(EffectMeasure measure) =>
        _survival.Run(measure, conditionsOnCovariates: _covariates is not null);

    private RateMeasure Rates() =>
        new(Analysis.Fit, Array.ConvertAll(Grid.IsEvent, isEvent => isEvent ? 1.0 : 0), _expected.Value);

    // The rates are stretched to have the Cox ratio, and share its variance as their weighted events would.
    private CountedContrast AsRates(double logRatio, Spread spread)
    {
        RateMeasure rates = Rates();
        rates.Evaluate();
        double[] shares = [RelativeVariance(Cohort.Control), RelativeVariance(Cohort.Treated)];
        double stretch = Math.Sqrt(Math.Exp(logRatio) * rates.Values[Cohort.Control] / rates.Values[Cohort.Treated]);
        CountedValue Of(int arm, double factor)
        {
            double rate = factor * rates.Values[arm];
            double variance = rate * rate * spread.Variance * shares[arm] / Vectors.Sum(shares);
            CountedValue value = _tallies[arm].Of(rate, variance, Analysis.Cohort.DegreesOfFreedom);
            return value with { EventWeight = factor * value.EventWeight };
        }

        return new CountedContrast(Of(Cohort.Treated, stretch), Of(Cohort.Control, 1 / stretch), ContrastScale.Log, 0);
    }

    // Σv² / (Σv)² over the arm's events.
    private double RelativeVariance(int arm) =>
        EventSize.Of(Analysis.Sample, arm, row => Grid.IsEvent[row] ? 1 : 0).Weight;

    private double[] ExpectedEvents()
    {
        double[] expected = _covariates is null ? ByPooledHazard() : ByCovariates(_covariates);
        for (int arm = 0; arm < 2; arm++)
        {
            if (!Analysis.Sample.UsedRows(arm).Any(row => expected[row] > 0))
            {
                throw new EstimationException(
                    $"No {Analysis.Cohort.Describe(arm)} row is at risk when any event happens, so there is no hazard "
                    + "ratio.");
            }
        }

        return expected;
    }

    // The Nelson–Aalen hazard of both arms. Each arm's rows then share what its risk sets expect, which may hold
    // censoring weights, or rows that have had a competing event.
    private double[] ByPooledHazard()
    {
        RiskTable[] tables = _survival.Curves.Fit().Tables;
        double[][] atRisk = Array.ConvertAll(tables, RiskSetsOf);
        double[] hazards = new double[Grid.Count];
        for (int time = 0; time < hazards.Length; time++)
        {
            double events = tables[Cohort.Control].Events[time] + tables[Cohort.Treated].Events[time];
            hazards[time] = events > 0 ? events / (atRisk[Cohort.Control][time] + atRisk[Cohort.Treated][time]) : 0;
        }

        double[] cumulative = new double[Grid.Count + 1];
        for (int time = 0; time < hazards.Length; time++)
        {
            cumulative[time + 1] = cumulative[time] + hazards[time];
        }

        double[] expected = WhileAtRisk(cumulative);
        for (int arm = 0; arm < 2; arm++)
        {
            double ofRows = tables[arm].Rows.Sum(row => Analysis.Sample.Weights[row] * expected[row]);
            double factor = ofRows > 0 ? Vectors.Dot(atRisk[arm], hazards) / ofRows : 0;
            Array.ForEach(tables[arm].Rows, row => expected[row] *= factor);
        }

        return expected;
    }

    private double[] RiskSetsOf(RiskTable table)
    {
        if (!_keepsCompeting)
        {
            return table.AtRisk;
        }

        var riskSets = new SubdistributionRiskSets([table]);
        riskSets.Update();
        return riskSets.AtRisk[0];
    }

    // A Cox model without the treatment.
    private double[] ByCovariates(Formula covariates)
    {
        Regressors regressors = Analysis.Cohort.DesignOf(covariates).Regressors;
        var model = new CoxRegression(regressors, Grid, CoxTies.Breslow, Analysis.Execution);
        model.Fit(Analysis.Sample.Weights, Analysis.Sample.Weights);
        double[] expected = WhileAtRisk(model.RiskSets.CumulativeHazard);
        Vectors.Multiply(expected, model.Risks, expected);
        return expected;
    }

    private double[] WhileAtRisk(double[] cumulativeHazard) =>
        [.. Grid.Exits.Select((exit, row) => cumulativeHazard[exit] - cumulativeHazard[Grid.EntryOf(row)])];
}
