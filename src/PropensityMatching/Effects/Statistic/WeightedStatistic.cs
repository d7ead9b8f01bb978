namespace PropensityMatching;

/// <summary>A caller's statistic, as a function of the rows' weights. See <see cref="Study.Statistic"/>.</summary>
/// <param name="weights">One weight for each row of the data, in its order; 0 for a row that does not count.</param>
public delegate double WeightedStatistic(ReadOnlySpan<double> weights);
