namespace PropensityMatching;

// The number of matches, chosen from the data.
public abstract partial class Estimator<TSelf, TResult>
{
    // A bias of a third of a standard error leaves a 95% interval a coverage of 93.7%.
    private const double LargestChosenBias = 1.0 / 3;

    private TResult FitChoosingMatches(
        StudyData data, int most, IProgress<ReplicateProgress>? progress, CancellationToken cancellation)
    {
        if (!Settings.Combination.Effect.HasInfluence)
        {
            throw new InvalidOperationException(
                $"WithChosenMatches cannot estimate the bias of {Settings.Combination.Effect.Name}. State the number.");
        }

        List<StudyWarning> warnings = [];
        ScoreSet scores = FitScores(data, warnings, progress, cancellation);
        TSelf Matching(int matches, MatchCandidate[] tried) =>
            Under(Study with { Adjustment = Study.Adjustment.Settled(matches, tried) });

        MatchCandidate Try(int matches)
        {
            TSelf trial = Matching(matches, []).With(copy => copy.Settings = copy.Settings with { Variance = null });
            TResult result = trial.FitOn(scores.Under(trial.Study), warnings, progress: null);
            (Inference inference, Contrast main) = (result.Inference, result.Effects[0].Basis.Contrast!);
            VarianceJob job = inference.Job;
            return new MatchCandidate
            {
                Matches = matches,
                StandardError = Math.Sqrt(inference.SpreadOf(main).Variance),
                Bias = ResidualConfounding.Of(job.Measure, result.Sample.Imbalances, job.IsBiasCorrected)
                    ?.BiasOf(main).Bias ?? 0,
            };
        }

        int donors = Enumerable.Range(0, 2).Where(Study.Imputes).Min(arm => scores.Cohort.ArmCounts[arm]);
        MatchCandidate[] tried = [.. Ladder(Study.Adjustment.RequestedMatches, Math.Min(most, donors)).Select(Try)];
        TSelf chosen = Matching(Choose(tried).Matches, tried);
        return chosen.FitOn(scores.Under(chosen.Study), warnings, progress);
    }

    // 1, 2, 3, 5, 8, …, since each further match gains less than the one before.
    private static IEnumerable<int> Ladder(int fewest, int most)
    {
        int matches = fewest;
        for (; matches < most; matches += (matches + 1) / 2)
        {
            yield return matches;
        }

        yield return Math.Max(fewest, most);
    }

    private static MatchCandidate Choose(MatchCandidate[] tried) =>
        tried.Where(one => Math.Abs(one.Bias) <= LargestChosenBias * one.StandardError)
            .MinBy(one => (one.StandardError * one.StandardError) + (one.Bias * one.Bias))
        ?? tried.MinBy(one => Math.Abs(one.Bias))!;
}
