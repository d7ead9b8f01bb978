using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// A Cox model for drop-out in one group, and the stabilized weights that it gives. With Λ the baseline cumulative
/// hazard, r a row's relative risk and Λ̄ the group's Nelson–Aalen hazard, a row counts Ḡ(t−) / G(t− | X), which is
/// exp(r Λ − Λ̄), with both hazards counted from the row's entry. It owns its arrays, which like its regressors
/// hold only the group's members.
/// </summary>
internal sealed class DropOutModel(DropOutTimes times, Regressors regressors, Execution execution, DropOutModel? full)
{
    private readonly double[] _weights = Arrays.Zeroed<double>(regressors.RowCount);
    private readonly double[] _atRisk = new double[times.Grid.Count];
    private readonly double[] _droppingOut = new double[times.Grid.Count];
    private readonly double[] _marginal = new double[times.Periods.Length];
    private readonly double[] _baseline = new double[times.Periods.Length];

    public DropOutTimes Times => times;

    public CoxRegression Cox { get; } = new(regressors, times.Grid, CoxTies.Breslow, execution);

    /// <summary>False when no row with weight drops out. Every row then counts 1, and there is no fit.</summary>
    public bool IsFitted { get; private set; }

    /// <summary>Λ in each period.</summary>
    public double[] Baseline => _baseline;

    /// <summary>Λ̄ in each period.</summary>
    public double[] Marginal => _marginal;

    public DropOutModel NewReplica() => new(times, regressors, execution.OneThread, this);

    public double RiskOf(int member) => IsFitted ? Cox.Risks[member] : 0;

    /// <summary>Fits the model to the group's rows, under weights that are given for all rows.</summary>
    public void Fit(int[] rows, double[] weights)
    {
        Vectors.Gather(weights, rows, _weights);
        times.Grid.Tally(_weights, _atRisk, _droppingOut);
        IsFitted = Vectors.Sum(_droppingOut) > 0;
        if (IsFitted)
        {
            Cox.Fit(_weights, _weights, full is { IsFitted: true } ? full.Cox : null);
        }

        double marginal = 0;
        int time = 0;
        for (int period = 0; period < _marginal.Length; period++)
        {
            for (; time < times.Periods[period].Middle; time++)
            {
                marginal += _atRisk[time] > 0 ? _droppingOut[time] / _atRisk[time] : 0;
            }

            _marginal[period] = marginal;
            _baseline[period] = IsFitted ? Cox.RiskSets.CumulativeHazard[time] : 0;
        }
    }

    /// <summary>A member's censoring weight at its exit.</summary>
    public double FinalWeightOf(int member)
    {
        int first = times.FirstPeriods[member];
        int last = times.LastPeriods[member];
        return Math.Exp((RiskOf(member) * (_baseline[last] - _baseline[first])) - (_marginal[last] - _marginal[first]));
    }

    /// <summary>A member's censoring weight in each period from its entry to its exit, written to a buffer.</summary>
    [MethodImpl(Lanes.Hot)]
    public Span<double> WeightsOf(int member, double[] buffer)
    {
        int first = times.FirstPeriods[member];
        Span<double> factors = buffer.AsSpan(0, times.LastPeriods[member] - first + 1);
        double risk = RiskOf(member);
        double atEntry = (risk * _baseline[first]) - _marginal[first];
        Vectors.Rescale(_marginal.AsSpan(first), -atEntry, -1, factors);
        Vectors.AddMultiple(factors, risk, _baseline.AsSpan(first), factors);
        Vectors.Exponentiate(factors, factors);
        return factors;
    }

    /// <summary>Adds to each row's term how its weight moves an estimate through this model.</summary>
    /// <param name="rows">The group's rows.</param>
    /// <param name="inBaseline">The estimate's derivative in Λ in each period.</param>
    /// <param name="inMarginal">Its derivative in Λ̄ in each period.</param>
    /// <param name="inLinear">Its derivative in each member's log r with Λ held fixed; overwritten.</param>
    /// <param name="terms">The terms of all rows.</param>
    public void AddInfluence(int[] rows, double[] inBaseline, double[] inMarginal, double[] inLinear, double[] terms)
    {
        if (!IsFitted)
        {
            return;
        }

        // A replica's warm start leaves the information unfactorised.
        if (full is not null)
        {
            Cox.Fit(_weights, _weights);
        }

        double[] throughCox = BreslowInfluence.OfModel(Cox, ByTime(inBaseline), inLinear, inCoefficients: null);
        double[] throughMarginal =
            BreslowInfluence.OfNelsonAalen(times.Grid, _atRisk, _droppingOut, ByTime(inMarginal));
        for (int member = 0; member < rows.Length; member++)
        {
            terms[rows[member]] += throughCox[member] + throughMarginal[member];
        }
    }

    private double[] ByTime(double[] byPeriod)
    {
        double[] byTime = new double[times.Grid.Count + 1];
        for (int period = 0; period < byPeriod.Length; period++)
        {
            byTime[times.Periods[period].Middle] = byPeriod[period];
        }

        return byTime;
    }
}
