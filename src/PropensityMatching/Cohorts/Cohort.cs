using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>The rows of one analysis, checked and coded. Replicates share it, and none changes it.</summary>
internal class Cohort
{
    public const int Control = 0;
    public const int Treated = 1;

    private readonly Dictionary<string, ModelDesign> _designs = [];
    private readonly StudyData _withoutPlaceholders;
    private readonly Lazy<CovariateCaliper?> _barOfPersons;
    private int[]? _contentRanks;
    private CodedArms _arms;
    private double[]? _comparedWeights;

    public Cohort(
        StudyData source,
        CohortSettings settings,
        OutcomeColumns outcome,
        Execution execution,
        List<StudyWarning> warnings)
    {
        Settings = settings;
        Execution = execution;
        Given = source;
        RepeatedRows = settings.Frequencies is string counts ? Frequencies.RepeatedRows(source, counts) : null;
        Spells = PersonRules.CheckedSpells(source, settings, outcome);
        Source = RepeatedRows is null ? Spells?.Joined(settings.ModelResponses) ?? source : source.Take(RepeatedRows);
        _barOfPersons = new(() => PersonRules.BarOf(this, outcome.FollowUp));
        Exclusions = settings.StatedExclusions ?? RowSelection.Exclusions(Source, settings, outcome, warnings, Spells);
        SourceRows = Exclusions is null ? null : [.. Source.RowsWhere(row => Exclusions[row] == RowStatus.Used)];
        Data = SourceRows is null ? Source : Source.Take(SourceRows);
        Count = Data.RowCount;
        if (Count == 0)
        {
            throw new StudyDataException(
                source.RowCount == 0 ? "The data has no rows." : $"No rows remain. {warnings[^1].Message}");
        }

        _arms = settings.Arms is ArmOrder order
            ? CodedArms.Read(Data, settings.Treatment, order.Values)
            : CodedArms.Of(TreatmentCoding.Read(Data, settings.Treatment, settings.TreatedValue));
        Weights = settings.Survey?.ReadWeights(Data) ?? Vectors.Filled(Count, 1);
        Survey = settings.Survey is null ? null : SurveyReader.Read(settings.Survey, Source, SourceRows, warnings);

        ColumnReview.Run(
            Data,
            [.. settings.ValueColumns, .. settings.ExactColumns, .. outcome.Names, .. outcome.Others],
            [.. settings.Formulas.Concat(settings.ReweightingFormulas).Append(outcome.Covariates).OfType<Formula>()],
            warnings);

        CodeReview.Run(Data, Arms, settings.Formulas.Where(formula => formula != settings.BalanceFormula), warnings);
        _withoutPlaceholders = Data;
        HasOutcome = settings.KeepsLostOutcomes ? LostOutcomes.HasOutcome(Data, outcome.Names) : null;
        if (HasOutcome is not null)
        {
            Data = LostOutcomes.WithPlaceholders(Data, outcome.Names, HasOutcome, IsTreated);
        }
    }

    /// <summary>The data as passed in.</summary>
    public StudyData Given { get; protected init; }

    /// <summary>The data as passed in, or under frequency weights with its rows repeated.</summary>
    public StudyData Source { get; }

    /// <summary>Under frequency weights, the row passed in that each source row repeats; otherwise null.</summary>
    public int[]? RepeatedRows { get; }

    /// <summary>The follow-ups that span several rows, whose first rows in the source have their ends.</summary>
    public Spells? Spells { get; }

    /// <summary>What keeps a row from being matched within its own person, where that could happen.</summary>
    public CovariateCaliper? BarOfPersons => _barOfPersons.Value;

    public CohortSettings Settings { get; protected set; }

    public Execution Execution { get; }

    /// <summary>The status of each source row; null when none was left out.</summary>
    public RowStatus[]? Exclusions { get; }

    /// <summary>Where each row stands in the source, ascending; null when none was left out.</summary>
    public int[]? SourceRows { get; }

    /// <summary>The rows that are analysed. An outcome lost to attrition holds a placeholder here.</summary>
    public StudyData Data { get; }

    /// <summary>Under attrition, 1 for each row that has an outcome and 0 for the rest; null if all have one.</summary>
    public double[]? HasOutcome { get; }

    public int Count { get; }

    /// <summary>Each row's rank in <see cref="ContentOrder"/>, from which a seeded choice among rows starts.</summary>
    public int[] ContentRanks =>
        LazyInitializer.EnsureInitialized(ref _contentRanks, () => ContentOrder.Ranks(_withoutPlaceholders.AllColumns));

    /// <summary>The treatment's value in each arm.</summary>
    public string[] ArmValues => _arms.Values;

    public bool[] IsTreated => _arms.IsTreated;

    /// <summary>The 0/1 membership of each arm: the control, the treated, and any others.</summary>
    public double[][] Arms => _arms.Members;

    public int[] ArmCounts => _arms.Counts;

    /// <summary>Whether some rows are in neither of the arms that are compared.</summary>
    public bool HasOtherArms => Arms.Length > 2;

    /// <summary>The number of pairs of arms that the study can compare.</summary>
    public int PairCount => Arms.Length * (Arms.Length - 1) / 2;

    /// <summary>The survey weights, or ones.</summary>
    public double[] Weights { get; }

    /// <summary>The same, and zero outside the arms that are compared.</summary>
    public double[] ComparedWeights =>
        HasOtherArms ? _comparedWeights ??= WithoutOtherArms([.. Weights]) : Weights;

    public SurveyLayout? Survey { get; protected init; }

    public double DegreesOfFreedom => Survey?.DegreesOfFreedom ?? double.PositiveInfinity;

    /// <summary>The survey design, or without one the design in which each row is a cluster.</summary>
    public SurveyLayout SamplingUnits => Survey ?? SurveyLayout.Independent(Count);

    /// <summary>The same design, numbered by its contents, for a seeded draw of its clusters.</summary>
    public SurveyLayout UnitsToDraw => SamplingUnits.InOrderOf(Survey?.RankClusters?.Invoke() ?? ContentRanks);

    public static string NameOf(int arm) => arm == Treated ? "treated" : "control";

    [MethodImpl(Inline)]
    public int ArmOf(int row) => _arms.OfRow[row];

    /// <summary>What a message calls an arm, before a word such as "rows".</summary>
    public string Describe(int arm) => HasOtherArms ? Wording.Quote(ArmValues[arm]) : NameOf(arm);

    /// <summary>The same rows and designs, with the arms numbered as other settings say.</summary>
    public Cohort Under(CohortSettings settings)
    {
        var copy = (Cohort)MemberwiseClone();
        copy.Settings = settings;
        copy._arms = settings.Arms is ArmOrder order ? _arms.InOrder(order.Values) : _arms;
        copy._comparedWeights = null;
        return copy;
    }

    /// <summary>
    /// Clears the values of the rows that are in neither of the compared arms, and returns the array.
    /// </summary>
    public double[] WithoutOtherArms(double[] values)
    {
        if (HasOtherArms)
        {
            _arms.ClearOthers(values);
        }

        return values;
    }

    /// <summary>The model columns of a formula, built once however many models share it.</summary>
    public ModelDesign DesignOf(Formula formula)
    {
        // Several outcomes may be fitted to one sample at once.
        lock (_designs)
        {
            if (!_designs.TryGetValue(formula.Text, out ModelDesign? design))
            {
                design = new ModelDesign(formula.Build(Data), Execution) { HeldConstant = SubgroupColumns(formula) };
                _designs[formula.Text] = design;
            }

            return design;
        }
    }

    public double[] ReadIndicator(string column, string role)
    {
        double[] values = Data.GetNumbers(column, role);
        return Vectors.IsBinary(values)
            ? values
            : throw Fault(
                column,
                values,
                value => value is not (0 or 1),
                "is neither 0 nor 1",
                $"Code the {role} as 0 and 1, or as false and true.");
    }

    [MethodImpl(Hot)]
    public double[] ReadNonNegative(string column, string role, string remedy)
    {
        double[] values = Data.GetNumbers(column, role);
        foreach (double value in values)
        {
            if (value < 0)
            {
                throw Fault(column, values, value => value < 0, "is negative", remedy);
            }
        }

        return values;
    }

    public StudyDataException Fault(
        string column,
        double[] values,
        Predicate<double> isBad,
        string problem,
        string remedy) =>
        Data.Fault(Data.GetColumn(column).Name, Data.RowsWhere(row => isBad(values[row])), problem, remedy);

    // A formula may spell the column otherwise than the data do.
    private string[] SubgroupColumns(Formula formula) =>
        Source.LastFilter?.By is string by ? [.. formula.Columns.Where(name => Data.GetColumn(name).Name == by)] : [];
}
