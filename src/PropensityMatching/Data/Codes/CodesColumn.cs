using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>A set of codes for each row, held as the rows that have each code. Every code occurs.</summary>
internal sealed class CodesColumn : Column
{
    private readonly Lazy<SparseRows> _byRow;

    public CodesColumn(string name, int length, LevelSet codes, SparseColumn[] indicators)
        : base(name)
    {
        int[] occurring = [.. Enumerable.Range(0, codes.Count).Where(code => indicators[code].Rows.Length > 0)];
        Length = length;
        Codes = codes.Subset(occurring);
        Indicators = Array.ConvertAll(occurring, code => indicators[code]);
        _byRow = new(() => new SparseRows(Indicators, length));
    }

    public LevelSet Codes { get; }

    public SparseColumn[] Indicators { get; }

    public override int Length { get; }

    // A row without codes has had none recorded, which is not a gap.
    public override bool HasMissing => false;

    public override bool IsMissing(int row) => false;

    public override string Text(int row) =>
        string.Join(';', _byRow.Value.ColumnsIn(row).Select(code => Codes.Names[code]));

    public override Column Take(int[] rows)
    {
        var copies = new RowCopies(rows, Length);
        return new CodesColumn(Name, rows.Length, Codes, Array.ConvertAll(Indicators, copies.Move));
    }

    public override CategoricalColumn AsCategories() => throw new StudyDataException(
        $"Column {Wording.Quote(Name)} holds a set of codes for each row, and one value is needed here. Use it as a "
        + "term of a formula, by its name alone.",
        Name);

    /// <summary>The new rows that each old row becomes in a Take, as linked lists that end in −1.</summary>
    private sealed class RowCopies
    {
        private readonly int[] _first;
        private readonly int[] _next;
        private readonly int[] _moved;

        public RowCopies(int[] rows, int oldLength)
        {
            _first = new int[oldLength];
            _next = new int[rows.Length];
            _moved = new int[rows.Length];
            Array.Fill(_first, -1);
            for (int copy = rows.Length - 1; copy >= 0; copy--)
            {
                _next[copy] = _first[rows[copy]];
                _first[rows[copy]] = copy;
            }
        }

        [MethodImpl(Lanes.Hot)]
        public SparseColumn Move(SparseColumn indicator)
        {
            int count = 0;
            foreach (int row in indicator.Rows)
            {
                for (int copy = _first[row]; copy >= 0; copy = _next[copy])
                {
                    _moved[count++] = copy;
                }
            }

            return SparseIndicators.OfRows(_moved[..count]);
        }
    }
}
