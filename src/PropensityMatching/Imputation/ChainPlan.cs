namespace PropensityMatching;

/// <summary>
/// The variables of an imputation, and what follows from what. They are numbered in one order: the named columns, then
/// one for each rule, then those of the follow-up.
/// </summary>
internal sealed class ChainPlan
{
    private readonly (string Label, double[] Values)[] _followUp;

    // For each rule, the variables whose draws can change what it gives.
    private readonly HashSet<int>[] _sources;

    /// <exception cref="StudyDataException">A column has a fault, or a rule reads one that keeps its gaps.</exception>
    public ChainPlan(StudyData given, string[] names, ImputationSettings settings)
    {
        (Data, Rules) = BoundRule.Bind(given, settings.Rules);
        IEnumerable<string> ofFollowUp = settings.FollowUp?.Columns.Union(settings.FollowUp.Responses) ?? [];
        FollowUpColumns = [.. ofFollowUp.Select(name => Data.GetColumn(name).Name)];
        _followUp = settings.FollowUp is null ? [] : FollowUpPredictors.Of(Data, settings.FollowUp);

        // The draws follow the order of the columns, so it is not left to the caller.
        Columns =
        [
            .. names.Select(name => ImputedColumn.Read(Data, name))
                .ExceptBy(FollowUpColumns.Concat(Derived), column => column.Name)
                .OrderBy(column => column.Name, StringComparer.Ordinal),
        ];

        _sources = new HashSet<int>[Rules.Length];
        for (int rule = 0; rule < Rules.Length; rule++)
        {
            int[] own = Rules[rule].Derives ? [] : [IndexOf(Rules[rule].Column, "has cells that do not apply")];
            _sources[rule] = [.. Rules[rule].Inputs.SelectMany(SourcesOf), .. own];
        }
    }

    /// <summary>The data, with the derived cells that need no imputed value.</summary>
    public StudyData Data { get; }

    public ImputedColumn[] Columns { get; }

    public BoundRule[] Rules { get; }

    public string[] FollowUpColumns { get; }

    public IEnumerable<string> Derived => Rules.Where(rule => rule.Derives).Select(rule => rule.Column);

    public int VariableCount => Columns.Length + Rules.Length + _followUp.Length;

    public IEnumerable<int> FollowUpVariables => Enumerable.Range(Columns.Length + Rules.Length, _followUp.Length);

    /// <summary>The named columns that have gaps.</summary>
    public IEnumerable<int> Incomplete =>
        Enumerable.Range(0, Columns.Length).Where(column => Columns[column].Source.HasMissing);

    /// <summary>The variable of a rule: the derived values, or 1 in the cells that stay empty.</summary>
    public int VariableOfRule(int rule) => Columns.Length + rule;

    /// <summary>The rule for a column, or −1.</summary>
    public int RuleOf(string column) => Array.FindIndex(Rules, rule => rule.Column == column);

    /// <summary>The variable of a named or a derived column, for an option that needs it to be one.</summary>
    public int IndexOf(string name, string role)
    {
        string column = Data.GetColumn(ImputedColumn.NameIn(Data, name)).Name;
        int index = Array.FindIndex(Columns, named => named.Name == column);
        return index >= 0 ? index
            : Derived.Contains(column) ? VariableOfRule(RuleOf(column))
            : throw Data.Fault(column, [], $"{role}, but is not in the imputation", "Name it in Impute.");
    }

    /// <summary>The rules to apply again after a draw of one column, in order.</summary>
    public IEnumerable<int> RulesAfter(int column) =>
        Enumerable.Range(0, Rules.Length).Where(rule => _sources[rule].Contains(column));

    /// <summary>The column and all that follows from it, any of which would only predict its last draw.</summary>
    public HashSet<int> Dependents(int column) =>
    [
        column,
        .. RulesAfter(column).Select(VariableOfRule),
        .. RulesAfter(column).Select(rule => IndexOf(Rules[rule].Column, role: "")),
    ];

    /// <summary>The variables in some rows, which they number from 0. The place names those rows in errors.</summary>
    public ChainVariable[] InRows(int[] rows, string place, CancellationToken cancellation)
    {
        ChainVariable Code(ImputedColumn column)
        {
            cancellation.ThrowIfCancellationRequested();
            return column.InRows(rows, place);
        }

        return
        [
            .. Columns.Select(Code),
            .. Rules.Select(rule => ChainVariable.OfRule(Wording.Quote(rule.Column), rows.Length)),
            .. _followUp.Select(predictor =>
                ChainVariable.OfNumbers(predictor.Label, Array.ConvertAll(rows, row => predictor.Values[row]))),
        ];
    }

    private IEnumerable<int> SourcesOf(string input) =>
        RuleOf(input) is int rule and >= 0 ? _sources[rule]
        : Data.GetColumn(input).HasMissing ? [IndexOf(input, "has gaps and is read by an expression")]
        : [];
}
