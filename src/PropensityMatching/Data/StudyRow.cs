namespace PropensityMatching;

/// <summary>One row of a <see cref="StudyData"/>, as a condition or the function of a new column sees it.</summary>
public readonly struct StudyRow
{
    private readonly StudyData? _data;
    private readonly GapWatch? _watch;

    internal StudyRow(StudyData data, int index, GapWatch? watch = null)
    {
        _data = data;
        _watch = watch;
        Index = index;
    }

    /// <summary>The row's position, from 0.</summary>
    public int Index { get; }

    private StudyData Data => _data ?? StudyData.Empty;

    /// <summary>
    /// The number in a column, or NaN when it is missing. True and Yes are 1; false and No are 0. A duration is in
    /// days, and a date in days since 1 January 1970.
    /// </summary>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column, or it holds text.</exception>
    public double Number(string column)
    {
        double value = Data.GetNumeric(column, role: null).Values[Index];
        return double.IsNaN(value) ? Gap(value) : value;
    }

    /// <summary>The date in a column, or null when it is missing. A time with a zone is given in UTC.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column, or it does not hold dates.</exception>
    public DateTime? Date(string column) =>
        IsMissing(column) ? Gap<DateTime?>(null) : Days.ToDate(Data.GetDates(column, null)[Index]);

    /// <summary>The cell of any column as text, or null when it is missing.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public string? Text(string column) => Data.GetColumn(column).Text(Index) ?? Gap<string?>(null);

    /// <summary>Whether the cell of a column is missing.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public bool IsMissing(string column) => Data.GetColumn(column).IsMissing(Index);

    private T Gap<T>(T missing)
    {
        _watch?.LastRow = Index;
        return missing;
    }
}
