namespace PropensityMatching;

/// <summary>Everything that a study states about removing confounding.</summary>
internal sealed partial record StudySettings(string Treatment) : CohortSettings(Treatment)
{
    public PropensityModel[] Propensity { get; init; } = [];

    public PrognosticModel[] Prognostic { get; init; } = [];

    public Adjustment Adjustment { get; init; } = Adjustment.NearestNeighbor();

    /// <summary>The steps that multiply the adjusted weights, in order.</summary>
    public Reweighting[] Reweightings { get; init; } = [];

    public Estimand? StatedEstimand { get; init; }

    public int? MaxThreads { get; init; }

    /// <summary>The adjustment's traits, as these settings leave them.</summary>
    public AdjustmentTraits Traits =>
        Reweightings is [] ? Adjustment.Traits : Adjustment.Traits with { EstimatesWeights = true };

    public override Estimand Estimand => StatedEstimand ?? Adjustment.Traits.Estimands[0];

    /// <summary>The propensity models that the adjustment uses.</summary>
    public PropensityModel[] UsedPropensity => Traits.Propensity == ModelNeed.None ? [] : Propensity;

    /// <summary>The prognostic models that the adjustment uses.</summary>
    public PrognosticModel[] UsedPrognostic => Traits.Prognostic == ModelNeed.None ? [] : Prognostic;

    public override IEnumerable<Formula> Formulas =>
        Propensity
            .Select(model => model.Formula)
            .Concat(Prognostic.Select(model => model.Formula))
            .Append(Adjustment.CovariatesBeside(Treatment))
            .Append(BalanceFormula)
            .OfType<Formula>();

    public override IEnumerable<string> ValueColumns =>
        [
            Treatment,
            .. Adjustment.ValueColumns,
            .. Propensity.SelectMany(model => model.ValueColumns),
            .. Prognostic.SelectMany(model => model.ValueColumns),
        ];

    public override IEnumerable<string> ModelResponses => Prognostic.SelectMany(model => model.Responses);

    public override string[] ExactColumns => Adjustment.ExactColumns;

    public override string? GivenScores => UsedPropensity is [{ GivenScores: string column }] ? column : null;

    public override IEnumerable<Formula> ReweightingFormulas => Reweightings.Select(step => step.Formula);

    public override bool KeepsLostOutcomes => Array.Exists(Reweightings, step => step.KeepsLostOutcomes);

    /// <summary>The settings with one more step, in place of any of its kind.</summary>
    public static StudySettings With(StudySettings settings, Reweighting step) =>
        settings with { Reweightings = [.. settings.Reweightings.Where(old => old.GetType() != step.GetType()), step] };

    public StudySettings WithMaxThreads(int threads) => this with { MaxThreads = Require.Between(threads, 1, 1024) };

    /// <summary>What else sets the rows' weights, in words, each after a semicolon.</summary>
    public string DescribeRowWeights() =>
        string.Concat(Reweightings.Select(step => $"; {step.Description}"))
        + (Frequencies is null ? "" : $"; frequency weights {Frequencies}")
        + (Arms is null ? "" : $"; over {Arms.Values.Length} arms")
        + (Arms?.Target is string target ? $", for the population of {Wording.Quote(target)}" : "");

    /// <summary>A propensity model in words, as it is fitted to these arms.</summary>
    public string Describe(PropensityModel model) =>
        Arms is null ? $"{model}"
        : model.Learning is null ? $"multinomial {model}"
        : $"{model}, each arm against the rest";

    public override bool NeedsCertainRows(int arm) => Targets(arm) && !Estimand.FollowsScore() && !Adjustment.Trims;

    /// <summary>The same arms and sampling, with nothing that allows for confounding or for lost outcomes.</summary>
    public StudySettings WithoutAdjustment() => this with
    {
        Adjustment = Adjustment.Crude,
        Propensity = [],
        Prognostic = [],
        BalanceFormula = null,
        Reweightings = [],
        StatedEstimand = null,
    };
}
