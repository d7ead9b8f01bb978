using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The rows of a Cox model on treatment alone, pooled into cells that share a span of event times, an arm and a
/// status. A million rows with a few thousand times then cost the solver a few thousand cells.
/// </summary>
internal sealed class HazardCells
{
    private readonly int[] _cellOfKey;

    /// <param name="cohort">The rows.</param>
    /// <param name="grid">Their follow-up.</param>
    /// <param name="complete">Whether to keep the cells that hold no row, which augmented risk sets fill.</param>
    [MethodImpl(Lanes.Hot)]
    public HazardCells(Cohort cohort, EventTimes grid, bool complete)
    {
        _cellOfKey = new int[Key(grid.Count + 1, 0, false)];
        Array.Fill(_cellOfKey, complete ? 1 : 0, Key(1, 0, false), _cellOfKey.Length - Key(1, 0, false));
        int[] cellOfRow = CellOfRow = Arrays.Uninitialized<int>(cohort.Count);
        for (int row = 0; row < cellOfRow.Length; row++)
        {
            _cellOfKey[cellOfRow[row] = Key(grid.Spans[row], cohort.ArmOf(row), grid.IsEvent[row])] = 1;
        }

        int count = _cellOfKey.Sum();
        (int[] spans, bool[] isEvent, double[] treated) = (new int[count], new bool[count], new double[count]);
        for (int key = 0, cell = 0; key < _cellOfKey.Length; key++)
        {
            if (_cellOfKey[key] == 1)
            {
                (spans[cell], treated[cell], isEvent[cell]) = (key >> 2, (key >> 1) & 1, (key & 1) == 1);
                _cellOfKey[key] = cell++;
            }
        }

        Vectors.Gather(_cellOfKey, cellOfRow, cellOfRow);
        (Grid, Treatment) = (
            new EventTimes(grid.Times, spans, isEvent),
            new StandardizedColumns([treated], count, cohort.Execution));
    }

    public int[] CellOfRow { get; }

    public EventTimes Grid { get; }

    public Regressors Treatment { get; }

    public int CellOf(int span, int arm, bool isEvent) => _cellOfKey[Key(span, arm, isEvent)];

    [MethodImpl(Lanes.Inline)]
    private static int Key(int span, int arm, bool isEvent) => (span << 2) | (arm << 1) | (isEvent ? 1 : 0);
}
