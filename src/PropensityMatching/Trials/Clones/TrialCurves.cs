using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The derivatives of an estimate in one arm's weights at risk and of each kind of event, by period.</summary>
internal sealed record PeriodSlopes(double[] AtRisk, double[] Events, double[] Competing)
{
    /// <summary>What a clone's last row adds to the slope of being at risk in that period.</summary>
    [MethodImpl(Lanes.Inline)]
    public double OfEnding(Marks marks, int period) =>
        (marks & Marks.Event) != 0 ? Events[period]
        : (marks & Marks.Competing) != 0 ? Competing[period]
        : 0;
}

/// <summary>One arm's risk table, read from the sums of its clones. An event in period f falls at time f + 1.</summary>
internal sealed class CloneTable(FollowUpData followUp, int[] rows, CloneTallies tallies, int arm)
    : RiskTable(followUp, rows)
{
    public required CloneWeigher Weigher { get; init; }

    public override int[]? Reweighings => null;

    public override bool HasClones => true;

    public override RiskTable NewReplica() => throw new NotSupportedException("Both arms share a replica's models.");

    public override void Fill(double[] weights)
    {
        PeriodTally[] byPeriod = tallies[arm];
        Total = byPeriod[0].Weight;
        PersonTime = byPeriod.Sum(tally => tally.Weight);
        for (int time = 0; time < Count; time++)
        {
            PeriodTally tally = byPeriod[PeriodOf(time)];
            bool hasSurvivors = tally.AtRisk > tally.Events + tally.CompetingEvents;
            Events[time] = tally.EventWeight;
            Competing[time] = tally.CompetingWeight;
            AtRisk[time] = hasSurvivors ? tally.Weight : tally.EventWeight + tally.CompetingWeight;
        }
    }

    /// <summary>Adds the derivative in each clone's weight at time zero, which its later weights follow.</summary>
    public override void AddInfluence(RiskSlopes slopes, double[] terms) =>
        Weigher.AddCloneTerms(arm, ByPeriod(slopes), terms);

    public PeriodSlopes ByPeriod(RiskSlopes slopes)
    {
        double[] Spread(double[] byTime)
        {
            double[] byPeriod = new double[tallies.Clones.Periods];
            for (int time = 0; time < Count; time++)
            {
                byPeriod[PeriodOf(time)] = byTime[time];
            }

            return byPeriod;
        }

        return new PeriodSlopes(Spread(slopes.AtRisk), Spread(slopes.Events), Spread(slopes.Competing));
    }

    private int PeriodOf(int time) => (int)FollowUp.Grid.Times[time] - 1;
}

/// <summary>
/// Both arms' curves in a trial. Every effect reaches the weights through these tables, so its slopes in them are all
/// that the variance needs.
/// </summary>
internal sealed class TrialCurves(SampleWeights sample, CloneTallies tallies, CloneTable[] tables)
    : ArmCurves(sample, tables), IFittedStep
{
    private readonly object _gate = new();

    // While the slopes are asked for: those of the latest estimate.
    private PeriodSlopes?[]? _slopes;

    public CloneTallies Tallies => tallies;

    /// <summary>The curves answer for the models, and the engine of a trial finds them here.</summary>
    public override IFittedStep[] Steps => [this];

    public static TrialCurves Of(
        SampleWeights sample, CloneWeigher weigher, CloneTallies tallies, FollowUpData followUp, int[][] rows) =>
        new(
            sample,
            tallies,
            [.. rows.Select((own, arm) => new CloneTable(followUp, own, tallies, arm) { Weigher = weigher })]);

    public override ArmCurves For(SampleWeights replica) =>
        Of(replica, tables[0].Weigher, tallies.NewReplica(), FollowUp, Array.ConvertAll(tables, table => table.Rows));

    public override Influence Linearize(RiskSlopes?[] slopes)
    {
        lock (_gate)
        {
            if (_slopes is null)
            {
                return base.Linearize(slopes);
            }

            _slopes = [.. slopes.Select((own, arm) => own is null ? null : tables[arm].ByPeriod(own))];
            return new Influence([]);
        }
    }

    /// <summary>
    /// A value's slopes in each arm's table; null for an arm that it does not read. The terms by clone, which would
    /// cost a pass of their own, are not made.
    /// </summary>
    public PeriodSlopes?[] SlopesOf(EffectMeasure measure, int value)
    {
        lock (_gate)
        {
            try
            {
                _slopes = [null, null];
                _ = measure.Linearize(value);
                return _slopes;
            }
            finally
            {
                _slopes = null;
            }
        }
    }

    /// <summary>A person without a clone informs the models too, so their terms cannot be given by clone.</summary>
    public void Differentiate(Derivatives derivatives) =>
        throw new NotSupportedException("The variance of a trial is by person, and not by row.");
}
