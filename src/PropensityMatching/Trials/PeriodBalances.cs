using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The balance of a trial's covariates in each period. The arms rightly come to differ, since treatment changes later
/// covariates. So each arm is compared with itself: the clones that follow the strategy in a period, against all that
/// reach that period, in the covariates of the period.
/// </summary>
internal sealed class PeriodBalances
{
    private readonly CloneTallies _tallies;
    private readonly Execution _execution;
    private readonly DesignColumn[] _covariates;

    public PeriodBalances(CloneTallies tallies, Execution execution)
    {
        _tallies = tallies;
        _execution = execution;

        // Codes and large factors are left out, since each would cost a pass of its own.
        TrialSettings trial = tallies.Clones.Emulation.Trial;
        Formula? covariates = trial.Covariates(withPeriod: trial.IsSequential || trial.Eligibility is not null);
        DesignColumn[] all = covariates?.Build(tallies.Clones.Rows.Data).Covariates ?? [];
        _covariates = Array.FindAll(all, column => !column.IsSparse);
    }

    /// <summary>For each period, the balance of every covariate.</summary>
    public IEnumerable<PeriodBalance[]> Of(int arm)
    {
        var sums = new Sums[_covariates.Length][];
        _execution.For(sums.Length, (column, _) => sums[column] = Sum(arm, _covariates[column].Dense));
        return Enumerable.Range(0, _tallies.Clones.Periods).Select(period =>
            _covariates.Select((column, index) => sums[index][period].Compare(column.Name)).ToArray());
    }

    [MethodImpl(Lanes.Hot)]
    private Sums[] Sum(int arm, double[] values)
    {
        Clones clones = _tallies.Clones;
        var walker = new CloneWalker(clones, _tallies.Models);
        var sums = new Sums[clones.Periods];
        for (int person = 0; person < clones.Rows.PersonCount; person++)
        {
            foreach (ref readonly Clone clone in walker.ClonesOf(person, arm))
            {
                ReadOnlySpan<double> weights = walker.WeightsOf(clone);
                for (int period = 0; period < clone.Length + (clone.Departs ? 1 : 0); period++)
                {
                    double value = values[clone.Start + period] - values[0];
                    double arriving = Math.Min(walker.Arriving[period], walker.Cap);
                    sums[period].Arriving.Add(arriving, value);
                    if (period < clone.Length)
                    {
                        sums[period].Before.Add(arriving, value);
                        sums[period].After.Add(weights[period], value);
                    }
                }
            }
        }

        return sums;
    }

    private struct Moments
    {
        private double _weight;
        private double _sum;
        private double _squares;

        public readonly double Mean => _sum / _weight;

        /// <summary>Zero where all that varies is rounding.</summary>
        public readonly double Spread =>
            (_squares / _weight) - (Mean * Mean) is var variance && variance > 1e-10 * Mean * Mean
                ? Math.Sqrt(variance)
                : 0;

        [MethodImpl(Lanes.Inline)]
        public void Add(double weight, double value)
        {
            _weight += weight;
            _sum += weight * value;
            _squares += weight * value * value;
        }
    }

    private struct Sums
    {
        public Moments Arriving;
        public Moments Before;
        public Moments After;

        public readonly PeriodBalance Compare(string name) =>
            new() { Name = name, DifferenceBefore = Difference(Before), DifferenceAfter = Difference(After) };

        private readonly double Difference(Moments following) =>
            Arriving.Spread > 0 ? (following.Mean - Arriving.Mean) / Arriving.Spread : 0;
    }
}
