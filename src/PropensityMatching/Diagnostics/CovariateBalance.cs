namespace PropensityMatching;

/// <summary>One row of a <see cref="BalanceTable"/>: a model column, or one level of a categorical covariate.</summary>
public sealed record CovariateBalance
{
    internal CovariateBalance(string name, BalanceMeasures before, BalanceMeasures after) =>
        (Name, Before, After) = (name, before, after);

    /// <summary>The covariate.</summary>
    public string Name { get; }

    /// <summary>The balance before adjustment, under the survey weights if there are any.</summary>
    public BalanceMeasures Before { get; }

    /// <summary>The balance under the adjusted weights. A regression adjustment does not show in them.</summary>
    public BalanceMeasures After { get; }
}
