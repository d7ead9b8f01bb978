namespace PropensityMatching;

/// <summary>One row of a <see cref="BalanceTable"/>: a model column, or one level of a categorical covariate.</summary>
public sealed record CovariateBalance
{
    /// <summary>Makes a row, as a caller's test or a JSON reader may.</summary>
    public CovariateBalance(string name, BalanceMeasures before, BalanceMeasures after)
    {
        Name = Require.NotNull(name);
        Before = Require.NotNull(before);
        After = Require.NotNull(after);
    }

    /// <summary>The covariate.</summary>
    public string Name { get; }

    /// <summary>The balance before adjustment, under the survey weights if there are any.</summary>
    public BalanceMeasures Before { get; }

    /// <summary>The balance under the adjusted weights. A regression adjustment does not show in them.</summary>
    public BalanceMeasures After { get; }
}
