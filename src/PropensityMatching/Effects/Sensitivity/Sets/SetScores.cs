namespace PropensityMatching;

/// <summary>The number that stands for each row's outcome when matched rows are compared.</summary>
/// <param name="Values">The score of each row.</param>
/// <param name="Test">The test that compares them, in words.</param>
internal sealed record SetScores(double[] Values, string Test)
{
    /// <summary>Whether they are 0 and 1.</summary>
    public bool AreEvents { get; private init; }

    /// <summary>Whether the difference between their means is the effect, so that it has bounds too.</summary>
    public bool AverageToEffect { get; init; } = true;

    public static SetScores OfOutcomes(double[] outcomes) => Vectors.IsBinary(outcomes)
        ? new(outcomes, "Mantel and Haenszel's test") { AreEvents = true }
        : new(outcomes, "the permutation test of the mean difference");

    /// <summary>Each arm's value plus a row's influence on it, which stands in for a censored outcome.</summary>
    public static SetScores OfPseudoOutcomes(EffectMeasure measure, Contrast contrast)
    {
        double[] scores = Arrays.Zeroed<double>(measure.Fit.Cohort.Count);
        for (int arm = 0; arm < 2; arm++)
        {
            int value = arm == Cohort.Treated ? contrast.Value : contrast.Baseline!.Value;
            double[] members = measure.Fit.Cohort.Arms[arm];
            Vectors.AddMultiple(
                scores, Vectors.Dot(measure.Sample.Weights, members), measure.Linearize(value).Terms, scores);
            Vectors.AddMultiple(scores, measure.Values[value], members, scores);
        }

        return new(scores, "the permutation test of the mean difference in pseudo-observations");
    }

    /// <summary>Each row's events less those expected of it, under the hazard of all matched rows together.</summary>
    public static SetScores OfLogRanks(EventTimes grid, RowGroups sets)
    {
        double[] atRisk = new double[grid.Count];
        double[] events = new double[grid.Count];
        grid.Tally(Array.ConvertAll(sets.GroupOfRow, set => set >= 0 ? 1.0 : 0), atRisk, events);
        double[] hazard = new double[grid.Count + 1];
        for (int time = 0; time < grid.Count; time++)
        {
            hazard[time + 1] = hazard[time] + (events[time] > 0 ? events[time] / atRisk[time] : 0);
        }

        double ScoreOf(int exit, int row) => (grid.IsEvent[row] ? 1 : 0) - (hazard[exit] - hazard[grid.EntryOf(row)]);
        return new([.. grid.Exits.Select(ScoreOf)], "the permutation test of log-rank scores")
        {
            AverageToEffect = false,
        };
    }
}
