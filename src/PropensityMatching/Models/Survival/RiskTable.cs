using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The weight at risk and the weight of the events at each event time, in one group of rows. Every survival estimate
/// without covariates is a function of such tables, so delayed entry and censoring weights are settled here once.
/// It owns its arrays, which each <see cref="Fill"/> overwrites.
/// </summary>
/// <param name="followUp">The follow-up of all rows.</param>
/// <param name="rows">The rows of the group.</param>
internal class RiskTable(FollowUpData followUp, int[] rows)
{
    private const int Endings = 3;

    // The weight that ends in each way after each number of event times. Entry counts as negative censoring.
    private readonly double[] _ends = new double[Endings * (followUp.Grid.Count + 1)];

    public FollowUpData FollowUp => followUp;

    public int[] Rows => rows;

    public int Count => AtRisk.Length;

    public double[] AtRisk { get; } = new double[followUp.Grid.Count];

    public double[] Events { get; } = new double[followUp.Grid.Count];

    public double[] Competing { get; } = new double[followUp.Grid.Count];

    /// <summary>The places on the grid at which rows change their weights while at risk; null for anywhere.</summary>
    public virtual int[]? Reweighings => [];

    /// <summary>Whether the rows are clones, so that the table's variance does not follow from their weights.</summary>
    public virtual bool HasClones => false;

    /// <summary>The weight of the group's rows.</summary>
    public double Total { get; protected set; }

    /// <summary>The weighted time from entry to exit.</summary>
    public double PersonTime { get; protected set; }

    /// <summary>
    /// The weight at risk at a time that has no event of any kind there; exactly zero if there is none.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public double Survivors(int time) => AtRisk[time] - (Events[time] + Competing[time]);

    /// <summary>An empty table of the same kind for a replicate, whose models start from this one's.</summary>
    public virtual RiskTable NewReplica() => new(followUp, rows);

    /// <summary>Tallies the group under weights that are given for all rows.</summary>
    [MethodImpl(Lanes.Hot)]
    public virtual void Fill(double[] weights)
    {
        Array.Clear(_ends);
        double total = 0;
        double personTime = 0;
        foreach (int row in rows)
        {
            total += weights[row];
            personTime += weights[row] * (followUp.Times[row] - followUp.EntryTimeOf(row));
            AddStay(followUp.Grid.EntryOf(row), followUp.Grid.Exits[row], followUp.EndingOf(row), weights[row]);
        }

        Total = total;
        PersonTime = personTime;
        SumRiskSets();
    }

    /// <summary>Adds to the term of each of the group's rows the estimate's derivative in that row's weight.</summary>
    [MethodImpl(Lanes.Hot)]
    public virtual void AddInfluence(RiskSlopes slopes, double[] terms)
    {
        double[] whileAtRisk = slopes.CumulativeAtRisk();

        // Indexed by the ending, since a branch on it would be mispredicted for every other row.
        double[][] byEnding = [[0], slopes.Events, slopes.Competing];
        FollowUpData data = followUp;
        EventTimes grid = data.Grid;
        foreach (int row in rows)
        {
            int exit = grid.Exits[row];
            int ending = (int)data.EndingOf(row);
            int hasEnded = (ending + 1) / 2;
            terms[row] += whileAtRisk[exit] - whileAtRisk[grid.EntryOf(row)] + byEnding[ending][hasEnded * (exit - 1)];
        }

        if (slopes.PersonTime != 0)
        {
            foreach (int row in rows)
            {
                terms[row] += slopes.PersonTime * (data.Times[row] - data.EntryTimeOf(row));
            }
        }
    }

    /// <summary>The end of the follow-up of the rows that have weight.</summary>
    [MethodImpl(Lanes.Hot)]
    public double LastTime(double[] weights)
    {
        double last = 0;
        foreach (int row in rows)
        {
            if (followUp.Times[row] > last && weights[row] > 0)
            {
                last = followUp.Times[row];
            }
        }

        return last;
    }

    /// <summary>The estimate's derivative in the weight of every row, in a new array.</summary>
    public double[] Influence(RiskSlopes slopes)
    {
        double[] terms = Arrays.Zeroed<double>(followUp.RowCount);
        AddInfluence(slopes, terms);
        return terms;
    }

    protected void ClearStays() => Array.Clear(_ends);

    /// <summary>Counts a weight as at risk from one place on the grid to another, where it ends in some way.</summary>
    [MethodImpl(Lanes.Inline)]
    protected void AddStay(int entry, int exit, Ending ending, double weight)
    {
        if (exit > entry)
        {
            _ends[(Endings * exit) + (int)ending] += weight;
            if (entry > 0)
            {
                _ends[Endings * entry] -= weight;
            }
        }
    }

    /// <summary>Turns the stays into the table, going back from the last time.</summary>
    [MethodImpl(Lanes.Hot)]
    protected void SumRiskSets()
    {
        RiskSetSum sum = default;
        for (int time = Count - 1; time >= 0; time--)
        {
            int ends = Endings * (time + 1);
            Events[time] = _ends[ends + (int)Ending.Event];
            Competing[time] = _ends[ends + (int)Ending.Competing];
            sum.Add(_ends[ends + (int)Ending.Censored]);
            AtRisk[time] = sum.Add(Events[time] + Competing[time]);
        }
    }
}
