namespace PropensityMatching;

/// <summary>
/// The rows on which a formula is evaluated, and what it learned from the rows of its fit: levels, centres and knots.
/// Fitting and applying a formula are one computation, which learns each thing only the first time.
/// </summary>
internal sealed class FormulaScope
{
    private readonly Dictionary<string, object> _learned;

    /// <summary>The scope of a fit, which learns from these rows.</summary>
    public FormulaScope(StudyData data)
    {
        Data = data;
        IsFit = true;
        _learned = [];
    }

    /// <summary>The scope of new rows. It only reads what was learned, so threads can share that.</summary>
    public FormulaScope(StudyData data, Dictionary<string, object> learned)
    {
        Data = data;
        _learned = learned;
    }

    public StudyData Data { get; }

    public bool IsFit { get; }

    public Dictionary<string, object> Learned => _learned;

    /// <summary>What <paramref name="fit"/> gave for this piece of the formula on the rows of the fit.</summary>
    public T Learn<T>(Syntax syntax, Func<T> fit)
        where T : notnull
    {
        string key = $"{typeof(T).Name} {syntax.Label}";
        if (!_learned.TryGetValue(key, out object? value))
        {
            value = fit();
            _learned[key] = value;
        }

        return (T)value;
    }

    /// <summary>A column's numbers, or the days of its dates if it held dates in the fit.</summary>
    public double[] NumbersOf(Syntax column, string role) => Learn(column, () => DateTerms.IsDateColumn(column, Data))
        ? Data.GetDates(column.Symbol, role)
        : Data.GetNumbersOfAnySize(column.Symbol, role);

    /// <summary>Builds "The term 'log(x)' {problem} in rows 3, 8. {remedy}".</summary>
    public StudyDataException Fault(Syntax term, IEnumerable<int> rows, string problem, string remedy)
    {
        StudyDataException fault = Data.Fault(null, rows, $"The term {Wording.Quote(term.Label)} {problem}", remedy);
        string? column = ColumnUse.Read(term).Distinct().ToArray() is [string only] ? only : null;
        return new StudyDataException(fault.Message, column, fault.Rows);
    }

    public StudyDataException Undefined(Syntax term, IEnumerable<int> rows) => Fault(
        term,
        rows,
        "is infinite or undefined",
        "Change the term, as log(x + 1) does for zeros, or leave these rows out.");

    public StudyDataException Missing(Column column) => Data.Fault(
        column.Name, Data.RowsWhere(column.IsMissing), "is missing", "Fill in these cells or drop their rows.");
}
