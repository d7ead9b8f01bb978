namespace PropensityMatching;

/// <summary>The arm of any row of the data, including one that was dropped or filtered out before adjustment.</summary>
internal sealed class SourceArms
{
    // The treatment column's levels; null where that column did not yet exist.
    private readonly int[]? _codes;
    private readonly string _treatment;

    // A row of each arm. Rows of the same level belong to the same arm, however the level is spelt.
    private readonly int _treatedRow;
    private readonly int _controlRow;

    private SourceArms(StudyData data, string treatment, bool areKnown, int treatedRow, int controlRow)
    {
        Data = data;
        _treatment = treatment;
        _codes = areKnown ? data.GetCategories(treatment).Codes : null;
        _treatedRow = treatedRow;
        _controlRow = controlRow;
    }

    public StudyData Data { get; }

    public bool AreKnown => _codes is not null;

    public static SourceArms Of(AdjustedSample sample) => new(
        sample.Source,
        sample.Treatment,
        areKnown: true,
        sample.Rows.First(row => row.IsTreated == true).Index,
        sample.Rows.First(row => row.IsTreated == false).Index);

    /// <summary>The same for the data that a filter was applied to.</summary>
    public SourceArms Before(RowFilter filter) => new(
        filter.Source,
        _treatment,
        AreKnown && Data.CameThroughFilter(_treatment),
        filter.Rows[_treatedRow],
        filter.Rows[_controlRow]);

    /// <summary>The same for the data whose rows were repeated by their frequencies.</summary>
    public SourceArms BeforeRepeating(StudyData given, int[] repeatedRows) =>
        new(given, _treatment, AreKnown, repeatedRows[_treatedRow], repeatedRows[_controlRow]);

    /// <summary>Null for a row whose treatment is missing, or is neither arm.</summary>
    public bool? IsTreated(int row)
    {
        int code = _codes![row];
        return code == _codes[_treatedRow] ? true : code == _codes[_controlRow] ? false : null;
    }
}
