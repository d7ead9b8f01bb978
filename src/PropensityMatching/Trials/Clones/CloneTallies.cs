using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The sums over one arm's clones in one period of follow-up.</summary>
internal struct PeriodTally
{
    /// <summary>The weight at risk.</summary>
    public double Weight;

    /// <summary>The weight that reaches the period, whether or not it then follows the strategy.</summary>
    public double ArrivingWeight;

    public double EventWeight;
    public double CompetingWeight;

    /// <summary>The sum over the units of their squared weights.</summary>
    public double SquaredWeights;

    public double LargestWeight;

    /// <summary>The clones that depart from the strategy in this period, and so are not at risk in it.</summary>
    public int Departures;

    /// <summary>The clones at risk that have no later period.</summary>
    public int Exits;

    public int Events;
    public int CompetingEvents;
    public int Losses;

    /// <summary>The clones at risk.</summary>
    public int AtRisk;

    /// <summary>The units that have a clone at risk.</summary>
    public int Units;

    /// <summary>The units whose earliest event, in any of their clones, falls here.</summary>
    public int UnitsWithEvent;

    public readonly double EffectiveSize => Weight > 0 ? Weight * Weight / SquaredWeights : 0;

    public void Add(in PeriodTally other)
    {
        Weight += other.Weight;
        ArrivingWeight += other.ArrivingWeight;
        EventWeight += other.EventWeight;
        CompetingWeight += other.CompetingWeight;
        SquaredWeights += other.SquaredWeights;
        LargestWeight = Math.Max(LargestWeight, other.LargestWeight);
        Departures += other.Departures;
        Exits += other.Exits;
        Events += other.Events;
        CompetingEvents += other.CompetingEvents;
        Losses += other.Losses;
        Units += other.Units;
        UnitsWithEvent += other.UnitsWithEvent;
    }
}

/// <summary>Both arms' sums by period, under the models' present chances. Each fill overwrites them.</summary>
internal sealed class CloneTallies(Clones clones, TrialModels models, Execution execution)
{
    private readonly PeriodTally[][] _ofArms = [new PeriodTally[clones.Periods], new PeriodTally[clones.Periods]];

    public Clones Clones => clones;

    public TrialModels Models => models;

    public PeriodTally[] this[int arm] => _ofArms[arm];

    public CloneTallies NewReplica() => new(clones, models.NewReplica(), execution.OneThread);

    /// <summary>Tallies the clones, under a multiplier for each unit if there are any.</summary>
    public void Fill(double[]? multipliers)
    {
        var parts = new PeriodTally[clones.Rows.BlockCount][];
        for (int arm = 0; arm < 2; arm++)
        {
            PeriodTally[] totals = _ofArms[arm];
            execution.For(parts.Length, (block, _) => parts[block] = Tally(block, arm, multipliers));
            Array.Clear(totals);
            int atRisk = 0;
            for (int period = totals.Length - 1; period >= 0; period--)
            {
                Array.ForEach(parts, part => totals[period].Add(part[period]));
                atRisk += totals[period].Exits;
                totals[period].AtRisk = atRisk;
            }
        }
    }

    // Adds one unit's weights by period to the tallies, and clears them.
    [MethodImpl(Lanes.Inline)]
    private static void AddUnit(Span<double> unitWeights, double multiplier, PeriodTally[] tallies)
    {
        for (int period = 0; period < unitWeights.Length; period++)
        {
            ref PeriodTally tally = ref tallies[period];
            tally.Weight += multiplier * unitWeights[period];
            tally.SquaredWeights += unitWeights[period] * unitWeights[period];
            tally.Units++;
            unitWeights[period] = 0;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void AddExit(ref PeriodTally tally, Marks marks, double weight)
    {
        tally.Exits++;
        if ((marks & Marks.Event) != 0)
        {
            tally.Events++;
            tally.EventWeight += weight;
        }
        else if ((marks & Marks.Competing) != 0)
        {
            tally.CompetingEvents++;
            tally.CompetingWeight += weight;
        }
        else if ((marks & Marks.Lost) != 0)
        {
            tally.Losses++;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private PeriodTally[] Tally(int block, int arm, double[]? multipliers)
    {
        PersonPeriods rows = clones.Rows;
        var walker = new CloneWalker(clones, models);
        var tallies = new PeriodTally[clones.Periods];
        double[] unitWeights = new double[clones.Periods];
        for ((int unit, int units) = rows.UnitsIn(block); unit < units; unit++)
        {
            double multiplier = multipliers?[unit] ?? 1;
            int reach = 0;
            int earliestEvent = int.MaxValue;
            for ((int person, int persons) = rows.PersonsIn(unit); multiplier != 0 && person < persons; person++)
            {
                foreach (ref readonly Clone clone in walker.ClonesOf(person, arm))
                {
                    ReadOnlySpan<double> weights = walker.WeightsOf(clone);
                    AddStay(weights, walker.Arriving, unitWeights, tallies);
                    if (clone.Departs)
                    {
                        tallies[clone.Length].Departures++;
                        tallies[clone.Length].ArrivingWeight += walker.Arriving[clone.Length];
                    }

                    if (clone.Length > 0)
                    {
                        Marks last = rows.RowMarks[clone.LastRow];
                        AddExit(ref tallies[clone.Length - 1], last, multiplier * weights[^1]);
                        reach = Math.Max(reach, clone.Length);
                        earliestEvent =
                            (last & Marks.Event) != 0 ? Math.Min(earliestEvent, clone.Length) : earliestEvent;
                    }
                }
            }

            AddUnit(unitWeights.AsSpan(0, reach), multiplier, tallies);
            if (earliestEvent <= reach)
            {
                tallies[earliestEvent - 1].UnitsWithEvent++;
            }
        }

        return tallies;

        [MethodImpl(Lanes.Inline)]
        static void AddStay(
            ReadOnlySpan<double> weights, ReadOnlySpan<double> arriving, double[] sums, PeriodTally[] tallies)
        {
            for (int period = 0; period < weights.Length; period++)
            {
                ref PeriodTally tally = ref tallies[period];
                sums[period] += weights[period];
                tally.ArrivingWeight += arriving[period];
                if (weights[period] > tally.LargestWeight)
                {
                    tally.LargestWeight = weights[period];
                }
            }
        }
    }
}
