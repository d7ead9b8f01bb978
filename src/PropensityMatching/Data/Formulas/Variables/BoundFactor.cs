namespace PropensityMatching;

/// <summary>A level for each row, among those of the fit. Missing is a last level if the fit had gaps.</summary>
internal sealed class BoundFactor : BoundVariable
{
    public const string NoIds = "An id column cannot be a covariate: remove it from the formula, or merge its levels.";

    // Even factor() may have more levels than this only if the rows are twice as many.
    private const int LevelsAlwaysAllowed = 1000;

    private readonly string _label;
    private readonly Coding _coding;

    // Each row's index in the coding's names.
    private readonly int[] _places;
    private SparseColumn[]? _sparse;

    public BoundFactor(FormulaVariable variable, FormulaScope scope, Column column, Syntax? reference)
    {
        _label = variable.Label;
        var levels = LevelSet.Of(column, out int[] codes);
        _coding = scope.Learn(variable.Syntax, () => Learn(scope.Data, column, levels, reference));
        if (column.HasMissing && !_coding.HasMissing)
        {
            throw scope.Missing(column);
        }

        int[] fittedLevels = _coding.Levels.Find(levels);
        if (fittedLevels.Contains(-1))
        {
            IEnumerable<string> unseen = levels.Names.Where((_, level) => fittedLevels[level] < 0);
            throw scope.Data.Fault(
                column.Name,
                scope.Data.RowsWhere(row => codes[row] >= 0 && fittedLevels[codes[row]] < 0),
                $"has {Wording.List(unseen.Select(Wording.Quote))}, which the model was not fitted on,",
                $"Its levels are {_coding.Levels}. Recode these rows or leave them out.");
        }

        int[] placeOfLevel = Array.ConvertAll(fittedLevels, _coding.PlaceOf);
        _places = Array.ConvertAll(codes, code => code < 0 ? LevelCount - 1 : placeOfLevel[code]);
    }

    public int LevelCount => _coding.Names.Length;

    public override bool ActsAsFactor => true;

    /// <summary>The level that a reference names, or −1. As in R, a number is its position and not its name.</summary>
    public static int LevelOf(Syntax? reference, LevelSet levels) => reference switch
    {
        null => 0,
        { Kind: SyntaxKind.Text } => levels.Find(reference.Symbol),
        _ => reference.Number <= levels.Count ? (int)reference.Number - 1 : -1,
    };

    // A lone level is kept, so that the model can warn of a constant column.
    public override int Width(bool allLevels) => allLevels || LevelCount <= 1 ? LevelCount : LevelCount - 1;

    public override DesignColumn[] Columns(bool allLevels, bool sparse) =>
    [
        .. Enumerable.Range(LevelCount - Width(allLevels), Width(allLevels))
            .Select(place => Indicator(place, _label + _coding.Names[place], sparse)),
    ];

    public override IEnumerable<DesignColumn> Covariates(DesignColumn[] modelColumns, int term)
    {
        int omitted = LevelCount - modelColumns.Length;
        for (int place = 0; place < LevelCount; place++)
        {
            string name = $"{_label}: {_coding.Names[place]}";
            yield return place < omitted
                ? Indicator(place, name, modelColumns[0].IsSparse) with { Term = term }
                : modelColumns[place - omitted] with { Name = name };
        }
    }

    private static Coding Learn(StudyData data, Column column, LevelSet levels, Syntax? reference)
    {
        if (levels.Count > Math.Max(LevelsAlwaysAllowed, column.Length / 2))
        {
            throw data.Fault(column.Name, [], $"has {levels.Count} levels in {column.Length} rows", NoIds);
        }

        int first = LevelOf(reference, levels);
        return first >= 0
            ? new Coding(levels, first, column.HasMissing)
            : throw data.Fault(
                column.Name,
                [],
                $"has no level {reference!.Label} to be the reference",
                $"Its levels are {levels}. Write one of them in quotes.");
    }

    private DesignColumn Indicator(int place, string name, bool sparse)
    {
        if (!sparse)
        {
            return new DesignColumn(name, Array.ConvertAll(_places, own => own == place ? 1.0 : 0.0));
        }

        _sparse ??= SparseIndicators.Of(_places, LevelCount);
        return new DesignColumn(name, _sparse[place]);
    }

    /// <summary>The levels in the model's order: the reference, the others, then missing.</summary>
    internal sealed class Coding(LevelSet levels, int reference, bool hasMissing)
    {
        public LevelSet Levels => levels;

        public int Reference => reference;

        public bool HasMissing => hasMissing;

        public string[] Names { get; } =
        [
            .. levels.Names.Skip(reference).Take(1),
            .. levels.Names.Where((_, level) => level != reference),
            .. Enumerable.Repeat("(missing)", hasMissing ? 1 : 0),
        ];

        public int PlaceOf(int level) => level == reference ? 0 : level < reference ? level + 1 : level;
    }
}
