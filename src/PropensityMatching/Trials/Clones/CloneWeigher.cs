using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The fitted step of a trial. It gives the cohort its weights at time zero, and the effects their tables under the
/// weights that follow.
/// </summary>
internal sealed class CloneWeigher : Weigher, IOwnCurves, IOwnUnits, IDescribesTrial
{
    private readonly CloneCohort _cohort;
    private readonly CloneTallies _tallies;
    private readonly Lazy<TrialDiagnostics> _diagnostics;

    public CloneWeigher(SampleWeights sample, CloneWeigher? full)
        : base(sample)
    {
        _cohort = (CloneCohort)sample.Cohort;
        _tallies = full?._tallies
            ?? new CloneTallies(_cohort.Clones, new TrialModels(_cohort.Clones, sample.Execution), sample.Execution);
        _diagnostics = new(() => TrialCounts.Diagnose(_tallies, sample.Execution));
    }

    public TrialDiagnostics Diagnostics => _diagnostics.Value;

    public override void Weigh(int[]? copies)
    {
        int steps = _tallies.Models.Count + 2;
        int done = 0;
        void Report() =>
            _cohort.Progress?.Report(new ReplicateProgress(100 * ++done / steps, 100) { IsLearning = true });

        Report();
        _tallies.Models.Fit(multipliers: null, afterEach: Report);
        _tallies.Fill(multipliers: null);
        int blocks = _cohort.Clones.Rows.BlockCount;
        Sample.Execution.For(2 * blocks, (part, _) => WriteFirstWeights(part / blocks, part % blocks));

        Sample.TargetRowWeights(Sample.TargetWeights);
        Report();
    }

    public override Weigher For(SampleWeights replica, ScoreSet scores) => new CloneWeigher(replica, this);

    public override void Review(List<StudyWarning> warnings)
    {
        _tallies.Models.Review(warnings);
        TrialReview.Run(_tallies, warnings);
    }

    public ArmCurves CurvesOf(FollowUpData followUp)
    {
        int controls = Cohort.ArmCounts[Cohort.Control];
        int[][] rows = [[.. Enumerable.Range(0, controls)], [.. Enumerable.Range(controls, Cohort.Count - controls)]];
        return TrialCurves.Of(Sample, this, _tallies, followUp, rows);
    }

    /// <summary>Writes an estimate's derivative in the weight at time zero of each clone of an arm.</summary>
    public void AddCloneTerms(int arm, PeriodSlopes slopes, double[] terms) =>
        Sample.Execution.For(_cohort.Clones.Rows.BlockCount, (block, _) => AddCloneTerms(arm, block, slopes, terms));

    public Uncertainty Linearize(VarianceJob job, Allowance allowance) => TrialVariance.Linearize(job, allowance);

    public Uncertainty Bootstrap(VarianceJob job, int replicates) => TrialVariance.Bootstrap(job, replicates);

    public RowFlow Flow() => TrialCounts.Flow(_tallies, Cohort.Given);

    [MethodImpl(Lanes.Hot)]
    private void WriteFirstWeights(int arm, int block)
    {
        var walker = new CloneWalker(_cohort.Clones, _tallies.Models);
        bool isFree = _cohort.Clones.Emulation.Trial.StrategyOf(arm).LeavesTimeZeroFree;
        for (int clone = _cohort.FirstCloneOf(arm, block); clone < _cohort.FirstCloneOf(arm, block + 1); clone++)
        {
            Sample.Weights[clone] = walker.WeightAtTimeZero(_cohort.Starts[clone], isFree);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddCloneTerms(int arm, int block, PeriodSlopes slopes, double[] terms)
    {
        PersonPeriods rows = _cohort.Clones.Rows;
        var walker = new CloneWalker(_cohort.Clones, _tallies.Models);
        int place = _cohort.FirstCloneOf(arm, block);
        for ((int person, int persons) = rows.PersonsInBlock(block); person < persons; person++)
        {
            foreach (ref readonly Clone clone in walker.ClonesOf(person, arm))
            {
                if (clone.Length > 0)
                {
                    ReadOnlySpan<double> weights = walker.WeightsOf(clone);
                    double sum = Vectors.Dot(weights, slopes.AtRisk.AsSpan(0, weights.Length))
                        + (weights[^1] * slopes.OfEnding(rows.RowMarks[clone.LastRow], clone.Length - 1));
                    terms[place++] += weights[0] > 0 ? sum / weights[0] : 0;
                }
            }
        }
    }
}
