namespace PropensityMatching;

/// <summary>Adds up the size of a design, term by term, and refuses one that is too large before it is made.</summary>
internal sealed class DesignLimits(int rowCount)
{
    /// <summary>The most dense columns, and the most columns of any model that is not penalised.</summary>
    public const int MostColumns = 2000;

    public const int MostSparseColumns = 1_000_000;

    private const int BytesOfSparseEntry = sizeof(int) + sizeof(double);
    private const string Remedy =
        "Remove any id column from the formula, merge rare levels, or use fewer interactions.";

    private double _denseColumns;
    private double _sparseColumns;
    private double _bytes;

    public static void RequireRoomToDensify(DesignColumn[] columns, int rowCount)
    {
        const string Alternative = "Match or weight on a score of them instead, such as that of PropensityModel.Lasso.";
        int sparse = columns.Count(column => column.IsSparse);
        string subject = $"This method needs a value in every row for {Wording.Count(sparse)} codes or levels";
        if (sparse > 2 * MostColumns)
        {
            throw new StudyDataException($"{subject}, and can take {2 * MostColumns}. {Alternative}");
        }

        FreeMemory.Require((double)sparse * rowCount * sizeof(double), $"{subject}, which", Alternative);
    }

    /// <param name="term">The term's label.</param>
    /// <param name="width">Its number of columns.</param>
    /// <param name="entriesInRow">For a sparse term, how many of them are not zero in the average row.</param>
    /// <param name="isShared">Whether its arrays are the data's own, and so take no more memory.</param>
    public void Add(string term, double width, double? entriesInRow, bool isShared)
    {
        _denseColumns += entriesInRow is null ? width : 0;
        _sparseColumns += entriesInRow is null ? 0 : width;
        if (_denseColumns > MostColumns || _sparseColumns > MostSparseColumns)
        {
            int limit = _denseColumns > MostColumns ? MostColumns : MostSparseColumns;
            throw new StudyDataException(
                $"The term {Wording.Quote(term)} takes the model past the limit of {limit} columns. {Remedy}");
        }

        if (!isShared)
        {
            _bytes += rowCount * (entriesInRow * BytesOfSparseEntry ?? width * sizeof(double));
            FreeMemory.Require(_bytes, $"With the term {Wording.Quote(term)}, the model", Remedy);
        }
    }
}
