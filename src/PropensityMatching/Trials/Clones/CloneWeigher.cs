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

    private delegate double OfClone(Clone clone, ReadOnlySpan<double> weights);

    public TrialDiagnostics Diagnostics => _diagnostics.Value;

    public override void Weigh(int[]? copies)
    {
        int steps = _tallies.Models.Count + 2;
        int done = 0;
        void Report() => _cohort.Progress?.Report(new ReplicateProgress(100 * ++done / steps, 100) { IsLearning = true });

        Report();
        _tallies.Models.Fit(multipliers: null, afterEach: Report);
        _tallies.Fill(multipliers: null);
        for (int arm = 0; arm < 2; arm++)
        {
            Write(arm, Sample.Weights, (_, weights) => weights[0]);
        }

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
    public void AddCloneTerms(int arm, PeriodSlopes slopes, double[] terms)
    {
        Marks[] marks = _cohort.Clones.Rows.RowMarks;
        Write(arm, terms, [MethodImpl(Lanes.Hot)] (clone, weights) =>
        {
            double sum = weights[^1] * slopes.OfEnding(marks[clone.LastRow], clone.Length - 1);
            for (int period = 0; period < weights.Length; period++)
            {
                sum += weights[period] * slopes.AtRisk[period];
            }

            return weights[0] > 0 ? sum / weights[0] : 0;
        });
    }

    public Uncertainty Linearize(VarianceJob job, Allowance allowance) => TrialVariance.Linearize(job, allowance);

    public Uncertainty Bootstrap(VarianceJob job, int replicates) => TrialVariance.Bootstrap(job, replicates);

    public RowFlow Flow() => TrialCounts.Flow(_tallies, Cohort.Given);

    // Adds a function of each clone of an arm to its row of the cohort.
    private void Write(int arm, double[] values, OfClone valueOf) =>
        Sample.Execution.For(_cohort.Clones.Rows.BlockCount, (block, _) => Write(arm, block, values, valueOf));

    [MethodImpl(Lanes.Hot)]
    private void Write(int arm, int block, double[] values, OfClone valueOf)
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
                    values[place++] += valueOf(clone, walker.WeightsOf(clone));
                }
            }
        }
    }
}
