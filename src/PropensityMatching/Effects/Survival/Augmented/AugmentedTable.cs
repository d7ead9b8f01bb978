namespace PropensityMatching;

/// <summary>
/// One arm's augmented risk table: the weighted table, plus its <see cref="Shortfalls"/> times the arm's chance of
/// being under observation. Its product limit is the mean predicted risk, plus the weighted residual, plus the
/// martingale term of censoring (Ozenne, Scheike, Stærk and Gerds 2020).
/// </summary>
internal sealed class AugmentedTable : RiskTable
{
    private readonly RiskTable _weighted;
    private readonly FollowUpPeriods _periods;
    private readonly ObservedShare _observed;
    private readonly Shortfalls _shortfalls;

    // The shortfall that is left at each time.
    private readonly double[] _left;

    /// <param name="weighted">The arm's table, which must be filled before this one.</param>
    /// <param name="sample">The weights.</param>
    /// <param name="arm">The arm.</param>
    /// <param name="periods">The periods.</param>
    /// <param name="models">The model of each cause, which must be fitted before this table is filled.</param>
    public AugmentedTable(
        RiskTable weighted, SampleWeights sample, int arm, FollowUpPeriods periods, WorkingModel[] models)
        : base(weighted.FollowUp, weighted.Rows)
    {
        PredictedHazard[] hazards = Array.ConvertAll(models, model => new PredictedHazard(model, arm, periods));
        PeriodCensoring? censoring = weighted is CensoringWeightedTable table ? new(table, periods) : null;
        _weighted = weighted;
        _periods = periods;
        _observed = new ObservedShare(weighted, periods);
        _shortfalls = new Shortfalls(sample, arm, periods, hazards, censoring);
        _left = new double[Count];
    }

    /// <summary>The number of event times before the risk set turns negative, which ends the arm's follow-up.</summary>
    public int TimesUsed { get; private set; }

    public override int[]? Reweighings => null;

    public override void Fill(double[] weights)
    {
        Total = _weighted.Total;
        _observed.Update(weights);
        _shortfalls.Sum(_observed.InverseByPeriod);
        Array.Clear(AtRisk);
        Array.Clear(Events);
        Array.Clear(Competing);
        double left = 0;
        for (TimesUsed = 0; TimesUsed < Count; TimesUsed++)
        {
            int time = TimesUsed;
            int period = _periods.OfTime[time];
            left = _left[time] = time == _periods.Starts[period] ? _shortfalls.Totals[period].AtRisk : left;
            double atRisk = _weighted.AtRisk[time] + (_observed.At(time) * left);
            if (_weighted.AtRisk[time] > 0 && !(atRisk > 0))
            {
                // A negative risk set would make the score equation non-monotone.
                return;
            }

            AtRisk[time] = atRisk;
            Events[time] = _weighted.Events[time] + (_observed.At(time) * PredictedEvents(time));
            Competing[time] = _weighted.Competing[time] + (_observed.At(time) * PredictedCompeting(time));
            left -= PredictedEvents(time) + PredictedCompeting(time);
        }
    }

    /// <summary>Adds this arm's part of the derivatives of an estimate.</summary>
    /// <returns>The derivatives in the working models' outputs.</returns>
    public Dependence[] AddInfluence(RiskSlopes slopes, double[] terms, double[] targetTerms)
    {
        var inTotals = new ShortfallTotals[_periods.Count];
        double[] inObserved = new double[Count];
        for (int time = TimesUsed - 1; time >= 0; time--)
        {
            inObserved[time] = (slopes.AtRisk[time] * _left[time])
                + (slopes.Events[time] * PredictedEvents(time))
                + (slopes.Competing[time] * PredictedCompeting(time));

            // A predicted event is missing from the period's later risk sets.
            double observed = _observed.At(time);
            ref ShortfallTotals later = ref inTotals[_periods.OfTime[time]];
            later = new ShortfallTotals(
                later.AtRisk + (observed * slopes.AtRisk[time]),
                later.Events + (_periods.EventShares[time] * ((observed * slopes.Events[time]) - later.AtRisk)),
                later.Competing
                    + (_periods.CompetingShares[time] * ((observed * slopes.Competing[time]) - later.AtRisk)));
        }

        Dependence[] throughModels = _shortfalls.AddInfluence(inTotals, terms, targetTerms, out double[] inInverses);
        RiskSlopes inWeighted = _observed.Differentiate(inObserved, inInverses, terms);
        for (int time = 0; time < TimesUsed; time++)
        {
            inWeighted.AtRisk[time] += slopes.AtRisk[time];
            inWeighted.Events[time] += slopes.Events[time];
            inWeighted.Competing[time] += slopes.Competing[time];
        }

        _weighted.AddInfluence(inWeighted, terms);
        return throughModels;
    }

    private double PredictedEvents(int time) =>
        _shortfalls.Totals[_periods.OfTime[time]].Events * _periods.EventShares[time];

    private double PredictedCompeting(int time) =>
        _shortfalls.Totals[_periods.OfTime[time]].Competing * _periods.CompetingShares[time];
}
