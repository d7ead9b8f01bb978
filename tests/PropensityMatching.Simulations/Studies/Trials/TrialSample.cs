namespace PropensityMatching.Simulations;

/// <summary>One design's sample, and the people at time zero from whom its truth is simulated.</summary>
internal sealed class TrialSample
{
    private const int PeopleForTruth = 20_000;

    private static readonly string[] Columns =
        ["id", "cluster", "period", "eligible", "male", "age", "flare", "marker", "treated", "event", "other", "lost"];

    private readonly Draws _draws;

    public TrialSample(int seed)
    {
        Seed = seed;
        _draws = new Draws("trial sample", seed);
        Design = new TrialDesign(new Draws("trial design", seed));
        (double, double)[] clusters =
            [.. new int[Math.Max(1, Design.ClusterCount)].Select(_ => Design.DrawCluster(_draws))];
        Data = Rows.ToData(
            Columns,
            from id in Enumerable.Range(0, Design.PersonCount)
            let cluster = id % clusters.Length
            from row in Follow(clusters[cluster], periods: (2 * Design.Horizon) - 1)
            select (double[])
            [
                id, cluster, row.State.Period, row.IsEligible ? 1 : 0, row.State.Male, row.State.Age, row.State.Flare,
                row.State.Marker, row.Treated, row.Event, row.Other, row.Lost,
            ]);

        List<PersonState> entrants = [];
        while (entrants.Count < PeopleForTruth)
        {
            IEnumerable<Observed> rows = Follow(Design.DrawCluster(_draws), Design.IsSequential ? Design.Horizon : 1);
            entrants.AddRange(rows.TakeWhile(row => row.IsEligible).Select(row => row.State));
        }

        Entrants = entrants;
    }

    public int Seed { get; }

    public TrialDesign Design { get; }

    public StudyData Data { get; }

    /// <summary>Other people of the same law, as they are at each time zero.</summary>
    public IReadOnlyList<PersonState> Entrants { get; }

    public TargetTrial Trial
    {
        get
        {
            TargetTrial trial = TargetTrial.Of("treated", "id", "period")
                .WithPropensity(TrialDesign.Covariates)
                .WithEligibility("eligible")
                .WithEstimand(Design.Estimand)
                .WithMaxThreads(1);
            trial = Design.Loses ? trial.WithLoss("lost", TrialDesign.Covariates) : trial;
            trial = Design.IsSequential ? trial.WithSequentialTrials() : trial;
            trial = Design.Competes ? trial.WithCompetingEvents("other") : trial;
            return Design.ClusterCount > 0 ? trial.WithClusters("cluster") : trial;
        }
    }

    private IEnumerable<Observed> Follow((double, double) cluster, int periods)
    {
        PersonState state = TrialDesign.DrawPerson(_draws, cluster);
        bool isEligible = true;
        for (int period = 0; period < periods; period++)
        {
            double treated = _draws.Bernoulli(Design.ChanceOfTreatment(state));
            double happens = _draws.Bernoulli(Design.ChanceOfEvent(state, treated));
            double other = (1 - happens) * _draws.Bernoulli(Design.ChanceOfCompeting(state));
            double lost = (1 - happens - other) * _draws.Bernoulli(Design.ChanceOfLoss(state));
            yield return new Observed(state, isEligible && period < Design.Horizon, treated, happens, other, lost);
            if (happens + other + lost > 0)
            {
                yield break;
            }

            isEligible &= treated == 0;
            state = Design.Next(state, treated, _draws.Normal(), _draws.Uniform());
        }
    }

    private sealed record Observed(
        PersonState State, bool IsEligible, double Treated, double Event, double Other, double Lost);
}
