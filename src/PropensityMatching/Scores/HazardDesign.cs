namespace PropensityMatching;

/// <summary>What a Cox model of one cause in all arms is fitted on.</summary>
/// <param name="covariates">The columns beside the arms' indicators.</param>
/// <param name="cohort">The rows.</param>
/// <param name="offsets">For each arm, what a learned model adds to every row's log hazard there; or null.</param>
internal sealed class HazardDesign(ModelDesign covariates, Cohort cohort, double[][]? offsets)
{
    /// <summary>The columns. Regressor k is the indicator of arm k, for every arm but the control.</summary>
    public ModelDesign Design { get; } = covariates.With(Indicators(cohort, arm => cohort.Arms[arm]));

    public double[][]? Offsets { get; } = offsets;

    /// <summary>Each row's offset in its own arm.</summary>
    public double[]? OwnOffsets { get; } = offsets is null ? null : InOwnArms(offsets, cohort);

    /// <summary>A column for every arm but the control.</summary>
    public static DesignColumn[] Indicators(Cohort cohort, Func<int, double[]> valuesOf)
    {
        string NameOf(int arm) =>
            cohort.Settings.Treatment + (cohort.HasOtherArms ? $" = {cohort.ArmValues[arm]}" : "");
        IEnumerable<int> arms = Enumerable.Range(1, cohort.Arms.Length - 1);
        return [.. arms.Select(arm => new DesignColumn(NameOf(arm), valuesOf(arm)))];
    }

    private static double[] InOwnArms(double[][] byArm, Cohort cohort) =>
        [.. Enumerable.Range(0, cohort.Count).Select(row => byArm[cohort.ArmOf(row)][row])];
}
