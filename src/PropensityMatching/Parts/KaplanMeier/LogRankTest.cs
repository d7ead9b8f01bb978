namespace PropensityMatching;

/// <summary>
/// The log-rank test. A group's score is Σ (its events − p × all events), where p is its share of the risk set. Without
/// weights the events at each time are hypergeometric; with them the variance is the robust one.
/// </summary>
internal static class LogRankTest
{
    public static ChiSquareTest Of(RiskTable all, RiskTable[] groups, PartRows rows, bool isWeighted)
    {
        int[] times = [.. Enumerable.Range(0, all.Count).Where(time => all.Events[time] > 0)];
        double Share(int group, int time) => groups[group].AtRisk[time] / all.AtRisk[time];

        double Hypergeometric(int first, int second) => times.Where(time => all.AtRisk[time] > 1).Sum(time =>
            Share(first, time) * ((first == second ? 1 : 0) - Share(second, time))
            * all.Events[time] * (all.AtRisk[time] - all.Events[time]) / (all.AtRisk[time] - 1));

        // Each row's ∫ (membership − p) dM, with the hazard of all groups together.
        double[] Residuals(int scored)
        {
            double[] terms = Arrays.Zeroed<double>(rows.Count);
            for (int group = 0; group < groups.Length; group++)
            {
                var slopes = new RiskSlopes(all.Count);
                foreach (int time in times)
                {
                    slopes.Events[time] = (group == scored ? 1 : 0) - Share(scored, time);
                    slopes.AtRisk[time] = -slopes.Events[time] * all.Events[time] / all.AtRisk[time];
                }

                groups[group].AddInfluence(slopes, terms);
            }

            return terms;
        }

        // The scores sum to zero, so the last says nothing more.
        int[] tested = [.. Enumerable.Range(0, groups.Length - 1)];
        double[] scores = Array.ConvertAll(
            tested, group => times.Sum(time => groups[group].Events[time] - (Share(group, time) * all.Events[time])));
        double[][] covariance = isWeighted
            ? rows.Covariance(tested.Select(Residuals))
            : Array.ConvertAll(tested, first => Array.ConvertAll(tested, second => Hypergeometric(first, second)));
        string name = all.FollowUp.IsCompeting is null ? "Log-rank test" : "Cause-specific log-rank test";
        return ChiSquareTest.Of(name, scores, covariance, tested);
    }
}
