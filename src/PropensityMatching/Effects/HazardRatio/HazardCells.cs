using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Two risk tables as the rows of a Cox model on treatment alone. At each event time an arm has a cell for its events,
/// and one for the rest of the fall in its risk set, which is negative where rows enter. A million rows with a few
/// thousand times then cost the solver a few thousand cells.
/// </summary>
internal sealed class HazardCells
{
    private const int Absent = -1;
    private const int CellsAtATime = 4;

    private readonly int[] _cellOfKey;

    /// <param name="cohort">The rows.</param>
    /// <param name="grid">Their follow-up.</param>
    /// <param name="reweighings">
    /// For each arm, the places where its risk set changes though no row enters or exits; null for anywhere.
    /// </param>
    [MethodImpl(Lanes.Hot)]
    public HazardCells(Cohort cohort, EventTimes grid, int[]?[] reweighings)
    {
        // Leaving out the cells that hold no row pays only when the cells are about as many as the rows.
        bool keepsAll = Array.IndexOf(reweighings, null) >= 0 || 2L * CellsAtATime * grid.Count < cohort.Count;
        bool[] isKept = keepsAll ? [] : UsedKeys(cohort, grid, reweighings);
        _cellOfKey = new int[CellsAtATime * (grid.Count + 1)];
        int count = 0;
        for (int key = CellsAtATime; key < _cellOfKey.Length; key++)
        {
            _cellOfKey[key] = keepsAll || isKept[key] ? count++ : Absent;
        }

        int[] exits = new int[count];
        bool[] isEvent = new bool[count];
        double[] treated = new double[count];
        for (int key = CellsAtATime; key < _cellOfKey.Length; key++)
        {
            int cell = _cellOfKey[key];
            if (cell != Absent)
            {
                exits[cell] = key / CellsAtATime;
                treated[cell] = key / 2 % 2;
                isEvent[cell] = key % 2 == 1;
            }
        }

        Grid = new EventTimes(grid.Times, exits, isEvent);
        Treatment = new StandardizedColumns([treated], count, cohort.Execution);
    }

    public EventTimes Grid { get; }

    public Regressors Treatment { get; }

    /// <summary>The cell of an arm's events at the last of so many event times.</summary>
    public int EventCell(int exit, int arm) => _cellOfKey[Key(exit, arm, isEvent: true)];

    /// <summary>Writes the weights of one arm's cells.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Weigh(int arm, double[] atRisk, double[] events, double[] cellWeights)
    {
        double later = 0;
        for (int time = atRisk.Length - 1; time >= 0; time--)
        {
            int eventCell = EventCell(time + 1, arm);
            int otherCell = _cellOfKey[Key(time + 1, arm, isEvent: false)];
            if (eventCell != Absent)
            {
                cellWeights[eventCell] = events[time];
            }

            if (otherCell != Absent)
            {
                cellWeights[otherCell] = atRisk[time] - events[time] - later;
            }

            later = atRisk[time];
        }
    }

    /// <summary>Turns derivatives in the weights of the cells into slopes in one arm's table.</summary>
    [MethodImpl(Lanes.Hot)]
    public RiskSlopes SlopesOf(int arm, double[] inCells)
    {
        var slopes = new RiskSlopes(Grid.Count);
        double previous = 0;
        for (int time = 0; time < Grid.Count; time++)
        {
            int eventCell = EventCell(time + 1, arm);
            int otherCell = _cellOfKey[Key(time + 1, arm, isEvent: false)];
            double staying = otherCell == Absent ? previous : inCells[otherCell];
            slopes.AtRisk[time] = staying - previous;
            slopes.Events[time] = eventCell == Absent ? 0 : inCells[eventCell] - staying;
            previous = staying;
        }

        return slopes;
    }

    [MethodImpl(Lanes.Inline)]
    private static int Key(int exit, int arm, bool isEvent) =>
        (CellsAtATime * exit) + (2 * arm) + Unsafe.As<bool, byte>(ref isEvent);

    [MethodImpl(Lanes.Hot)]
    private static bool[] UsedKeys(Cohort cohort, EventTimes grid, int[]?[] reweighings)
    {
        bool[] isUsed = new bool[CellsAtATime * (grid.Count + 1)];
        for (int row = 0; row < cohort.Count; row++)
        {
            if (cohort.ArmOf(row) is int arm and <= Cohort.Treated)
            {
                isUsed[Key(grid.Exits[row], arm, grid.IsEvent[row])] = true;
                isUsed[Key(grid.EntryOf(row), arm, isEvent: false)] = true;
            }
        }

        for (int arm = 0; arm < 2; arm++)
        {
            foreach (int place in reweighings[arm]!)
            {
                isUsed[Key(place, arm, isEvent: false)] = true;
            }
        }

        return isUsed;
    }
}
