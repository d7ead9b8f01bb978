namespace PropensityMatching;

/// <summary>Everything that a study states about removing confounding.</summary>
internal sealed record StudySettings(string Treatment)
{
    public string? TreatedValue { get; init; }

    public PropensityModel[] Propensity { get; init; } = [];

    public PrognosticModel[] Prognostic { get; init; } = [];

    public Adjustment Adjustment { get; init; } = Adjustment.NearestNeighbor();

    public Estimand? StatedEstimand { get; init; }

    public Estimand Estimand =>
        StatedEstimand ?? (Adjustment.Kind == AdjustmentKind.Pairs ? Estimand.Att : Estimand.Ate);

    public SurveyDesign? Survey { get; init; }

    public MissingValues MissingValues { get; init; }

    public Formula? BalanceFormula { get; init; }

    public int Seed { get; init; } = 1;

    public int? MaxThreads { get; init; }

    /// <summary>The formulas whose covariates the balance table lists.</summary>
    public IEnumerable<Formula> Formulas =>
        Propensity
            .Select(model => model.Formula)
            .Concat(Prognostic.Select(model => model.Formula))
            .Append(Adjustment.Covariates)
            .Append(BalanceFormula)
            .OfType<Formula>();

    /// <summary>The other columns that must have a value in every row.</summary>
    public IEnumerable<string> ValueColumns =>
        [
            Treatment,
            .. Propensity.SelectMany(model => model.ValueColumns),
            .. Prognostic.SelectMany(model => model.ValueColumns),
        ];

    /// <summary>Whether the target population includes this arm's rows.</summary>
    public bool Targets(int arm) => Estimand != (arm == Cohort.Treated ? Estimand.Atc : Estimand.Att);

    /// <summary>Whether this arm's outcome must be inferred for rows of the other arm.</summary>
    public bool Imputes(int arm) => Targets(1 - arm);
}
