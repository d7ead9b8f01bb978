namespace PropensityMatching;

/// <summary>Everything that a <see cref="TargetTrial"/> states.</summary>
internal sealed record TrialSettings(string Treatment, string Person, string Period)
{
    public string? TreatedValue { get; init; }

    public Strategy Treated { get; init; } = Strategy.Always();

    public Strategy Control { get; init; } = Strategy.Never();

    public Formula? Propensity { get; init; }

    /// <summary>The column that marks a person's loss to follow-up.</summary>
    public string? Lost { get; init; }

    public Formula? Loss { get; init; }

    public string? Competing { get; init; }

    public string? Eligibility { get; init; }

    public bool IsSequential { get; init; }

    public Estimand Estimand { get; init; }

    public double? LargestWeight { get; init; }

    public string? Clusters { get; init; }

    public int Seed { get; init; } = 1;

    public int? MaxThreads { get; init; }

    public Strategy StrategyOf(int arm) => arm == Cohort.Treated ? Treated : Control;

    /// <summary>The models, and the conditions of the strategies.</summary>
    public Formula[] Formulas() =>
        [.. new[] { Propensity, Loss, Treated.ConditionAsFormula, Control.ConditionAsFormula }.OfType<Formula>()];

    /// <summary>The columns that the models and the conditions read, as main effects; null if there are none.</summary>
    public Formula? Covariates(bool withPeriod)
    {
        string[] others = withPeriod ? [Treatment] : [Treatment, Period];
        string[] columns =
        [
            .. Formulas()
                .SelectMany(formula => formula.ColumnsThatNeedValues)
                .Except(others, StringComparer.OrdinalIgnoreCase),
        ];
        return columns is [] ? null : Formula.Parse(string.Join(" + ", columns.Select(name => $"`{name}`")));
    }
}
