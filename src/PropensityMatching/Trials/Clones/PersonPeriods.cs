using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The rows of a trial, checked, in order and coded in a byte each. A unit is a cluster of persons, or without clusters
/// one person. Work is shared out in blocks of whole units, which the data alone fix.
/// </summary>
internal sealed class PersonPeriods
{
    private const int FewestRowsInBlock = 16_384;
    private const int MostBlocks = 64;

    private readonly int[] _personStarts;
    private readonly int[] _unitStarts;
    private readonly int[] _blockStarts;

    public PersonPeriods(StudyData given, TrialAdjustment emulation, Execution execution, List<StudyWarning> warnings)
    {
        TrialSettings trial = emulation.Trial;
        TrialColumns.Check(given, emulation, execution, warnings);
        (Data, _personStarts, _unitStarts) = PeriodOrder.Of(given, trial);
        _blockStarts = BlockStarts();
        LongestStay = Enumerable.Range(0, PersonCount).Max(person => _personStarts[person + 1] - _personStarts[person]);

        var columns = new TrialColumns(Data, trial);
        Treated = columns.Treatment();
        Lost = columns.Flags(trial.Lost, "loss");
        (double[]? Values, Marks Mark)[] flags =
        [
            (Treated, Marks.Treated),
            (columns.Flags(emulation.Outcome, "event"), Marks.Event),
            (columns.Flags(trial.Competing, "competing event"), Marks.Competing),
            (Lost, Marks.Lost),
            (columns.Flags(trial.Eligibility, "eligibility"), Marks.TimeZero),
            (columns.Condition(trial.Control), Marks.ControlCondition),
            (columns.Condition(trial.Treated), Marks.TreatedCondition),
        ];
        RowMarks = Arrays.Zeroed<Marks>(Data.RowCount);
        bool[] isSound = new bool[BlockCount];
        execution.For(BlockCount, (block, _) => isSound[block] = Mark(block, flags, trial));
        if (Array.IndexOf(isSound, false) >= 0)
        {
            throw columns.FaultInEndings(RowMarks, _personStarts, emulation.Outcome);
        }

        Units = UnitsOf(trial, warnings);
    }

    public StudyData Data { get; }

    public Marks[] RowMarks { get; }

    public double[] Treated { get; }

    public double[]? Lost { get; }

    /// <summary>
    /// The design, with a row for each unit. In a subgroup it has the whole data's units, so that levels can be
    /// compared.
    /// </summary>
    public SurveyLayout Units { get; }

    /// <summary>The most rows of one person.</summary>
    public int LongestStay { get; }

    public int PersonCount => _personStarts.Length - 1;

    public int UnitCount => _unitStarts.Length - 1;

    public int BlockCount => _blockStarts.Length - 1;

    public (int First, int End) UnitsIn(int block) => (_blockStarts[block], _blockStarts[block + 1]);

    public (int First, int End) PersonsIn(int unit) => (_unitStarts[unit], _unitStarts[unit + 1]);

    public (int First, int End) PersonsInBlock(int block) =>
        (_unitStarts[_blockStarts[block]], _unitStarts[_blockStarts[block + 1]]);

    public (int First, int End) RowsOfPerson(int person) => (_personStarts[person], _personStarts[person + 1]);

    public (int First, int End) RowsOfUnit(int unit) => (FirstRowOf(unit), FirstRowOf(unit + 1));

    public (int First, int End) RowsOfBlock(int block) =>
        (FirstRowOf(_blockStarts[block]), FirstRowOf(_blockStarts[block + 1]));

    [MethodImpl(Lanes.Hot)]
    private static void AddMark(ReadOnlySpan<double> values, Marks mark, Span<Marks> marks)
    {
        for (int row = 0; row < marks.Length; row++)
        {
            // The lowest bit of the exponent tells 1 from 0 without a branch.
            marks[row] |= (Marks)((int)mark * (int)((BitConverter.DoubleToInt64Bits(values[row]) >> 52) & 1));
        }
    }

    /// <summary>Adds the marks that rest on a person's earlier rows. False if any row follows an ending.</summary>
    [MethodImpl(Lanes.Hot)]
    private static bool MarkHistory(Span<Marks> marks, bool statesEligibility, bool isSequential)
    {
        Marks earlier = Marks.None;
        Marks previous = Marks.None;
        for (int row = 0; row < marks.Length; row++)
        {
            Marks own = marks[row];
            bool isEligible = statesEligibility ? (own & Marks.TimeZero) != 0 : (earlier & Marks.Treated) == 0;
            bool enters = isEligible && (isSequential || (earlier & Marks.TimeZero) == 0);
            own = (own & ~Marks.TimeZero) | (enters ? Marks.TimeZero : Marks.None);
            marks[row] = own | ((previous & Marks.Treated) != 0 ? Marks.WasTreated : Marks.None);
            if ((previous & (Marks.AnyEvent | Marks.Lost)) != 0)
            {
                return false;
            }

            earlier |= own;
            previous = own;
        }

        return (previous & Marks.AnyEvent) != Marks.AnyEvent;
    }

    private int FirstRowOf(int unit) => _personStarts[_unitStarts[unit]];

    [MethodImpl(Lanes.Hot)]
    private bool Mark(int block, (double[]? Values, Marks Mark)[] flags, TrialSettings trial)
    {
        (int first, int end) = RowsOfBlock(block);
        foreach ((double[]? values, Marks mark) in flags)
        {
            if (values is not null)
            {
                AddMark(values.AsSpan(first..end), mark, RowMarks.AsSpan(first..end));
            }
        }

        bool isSound = true;
        for ((int person, int persons) = PersonsInBlock(block); person < persons; person++)
        {
            Span<Marks> own = RowMarks.AsSpan(_personStarts[person].._personStarts[person + 1]);
            isSound &= MarkHistory(own, trial.Eligibility is not null, trial.IsSequential);
        }

        return isSound;
    }

    private int[] BlockStarts()
    {
        int rows = Math.Max(FewestRowsInBlock, Data.RowCount / MostBlocks);
        List<int> starts = [0];
        for (int unit = 1; unit < UnitCount; unit++)
        {
            if (FirstRowOf(unit) - FirstRowOf(starts[^1]) >= rows)
            {
                starts.Add(unit);
            }
        }

        return [.. starts, UnitCount];
    }

    private SurveyLayout UnitsOf(TrialSettings trial, List<StudyWarning> warnings)
    {
        if (UnitCount < 2)
        {
            throw Data.Fault(trial.Clusters ?? trial.Person, [], "has one value", "A trial needs many.");
        }

        if (trial.Clusters is null && Data.LastFilter?.By is null)
        {
            return SurveyLayout.Independent(UnitCount);
        }

        SurveyDesign design = SurveyDesign.EqualWeights().WithClusters(trial.Clusters ?? trial.Person);
        return SurveyReader.Read(design, Data, [.. Enumerable.Range(0, UnitCount).Select(FirstRowOf)], warnings);
    }
}
