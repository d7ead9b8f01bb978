namespace PropensityMatching;

/// <summary>What a study states about its rows: which are treated, which count, and whom the effect is for.</summary>
internal abstract record CohortSettings(string Treatment)
{
    public string? TreatedValue { get; init; }

    public SurveyDesign? StatedSurvey { get; private init; }

    /// <summary>The stated design, in which any persons are the clusters unless it has its own.</summary>
    public SurveyDesign? Survey
    {
        get => Persons is null ? StatedSurvey : (StatedSurvey ?? SurveyDesign.EqualWeights()).Over(Persons);
        init => StatedSurvey = value;
    }

    /// <summary>Null unless the treatment has three or more arms.</summary>
    public ArmOrder? Arms { get; init; }

    public MissingValues MissingValues { get; init; }

    /// <summary>The policies stated for single columns, of which the last for a column holds.</summary>
    public ColumnPolicy[] MissingValuesByColumn { get; init; } = [];

    /// <summary>The column that tells persons apart; null when each row is one.</summary>
    public string? Persons { get; init; }

    /// <summary>The column of frequency weights.</summary>
    public string? Frequencies { get; init; }

    /// <summary>The status of each row, where an earlier fit to the same data has settled which rows count.</summary>
    public RowStatus[]? StatedExclusions { get; init; }

    public Formula? BalanceFormula { get; init; }

    public int Seed { get; init; } = 1;

    public abstract Estimand Estimand { get; }

    /// <summary>The arm that is the target population; null if that is drawn from all arms.</summary>
    public int? TargetArm =>
        Estimand is not (Estimand.Att or Estimand.Atc) ? null
        : Arms is not null ? Array.IndexOf(Arms.Values, Arms.Target)
        : Estimand == Estimand.Att ? Cohort.Treated
        : Cohort.Control;

    /// <summary>The formulas whose covariates the balance table lists.</summary>
    public abstract IEnumerable<Formula> Formulas { get; }

    /// <summary>The other columns that must have a value in every row.</summary>
    public abstract IEnumerable<string> ValueColumns { get; }

    /// <summary>The outcomes that the study's own models are fitted to, which cannot also be covariates.</summary>
    public abstract IEnumerable<string> ModelResponses { get; }

    /// <summary>The columns on which matches must agree.</summary>
    public abstract string[] ExactColumns { get; }

    /// <summary>The column of given propensity scores, if they are the only ones used.</summary>
    public abstract string? GivenScores { get; }

    /// <summary>Whether the target population includes rows that were certain to be in this arm.</summary>
    public abstract bool NeedsCertainRows(int arm);

    /// <summary>The formulas of the steps that multiply the adjusted weights.</summary>
    public abstract IEnumerable<Formula> ReweightingFormulas { get; }

    /// <summary>Whether rows without an outcome stay in the cohort, because a step weights for them.</summary>
    public abstract bool KeepsLostOutcomes { get; }

    public MissingValues PolicyFor(StudyData data, Column column) => StatedPolicyFor(data, column) ?? MissingValues;

    /// <summary>The policy that names this column, if one does.</summary>
    /// <exception cref="StudyDataException">A policy names a column that the data lack.</exception>
    public MissingValues? StatedPolicyFor(StudyData data, Column column) =>
        Array.FindAll(MissingValuesByColumn, stated => data.GetColumn(stated.Column) == column) is [.., var last]
            ? last.Policy
            : null;

    /// <summary>Whether the target population includes this arm's rows.</summary>
    public bool Targets(int arm) => (TargetArm ?? arm) == arm;

    /// <summary>Whether this arm's outcome must be inferred for rows of another arm.</summary>
    public bool Imputes(int arm) => TargetArm != arm;
}
