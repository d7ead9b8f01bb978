namespace PropensityMatching.Benchmarks;

/// <summary>What a bound under hidden bias costs beside its fit, and many outcomes beside one study.</summary>
internal static class HiddenBiasCosts
{
    private const int Outcomes = 500;
    private const double ShareWithEvent = 0.01;

    private static readonly FollowUp Death = FollowUp.Of("time", "status");

    public static void Measure(int rows)
    {
        StudyData data = SyntheticData.Draw(rows).WithColumn("id", Enumerable.Range(0, rows).Select(row => 1.0 * row));
        (string Name, Study Study)[] studies =
        [
            ("Weighting", Job.Study.WithAdjustment(Adjustment.Weighting())),
            ("One match", Job.Study),
            ("Greedy pairs", Job.Study.WithAdjustment(Adjustment.GreedyPairs())),
        ];
        Console.WriteLine("| Adjustment | Effect | Fit (ms) | Bound (ms) | Ratio |\n|---|---|---:|---:|---:|");
        foreach ((string name, Study study) in studies)
        {
            CompareBound($"{name} | Mean", () => study.MeanDifference("y").Fit(data));
            CompareBound($"{name} | Risk", () => study.Risk(Death, 1000).Fit(data));
            CompareBound($"{name} | Restricted mean", () => study.RestrictedMean(Death, 1000).Fit(data));
        }

        Console.WriteLine("\n| Adjustment | Outcomes | Time (s) | In whole studies | Most live heap (MB) |");
        Console.WriteLine("|---|---:|---:|---:|---:|");
        OutcomeEvents events = DrawEvents(data);
        foreach ((string name, Study study) in studies)
        {
            double whole = Timing.WarmSeconds(() => study.HazardRatio(Death).Fit(data));
            AdjustedSample sample = study.Adjust(data);
            foreach (int count in new[] { Outcomes / 10, Outcomes })
            {
                OutcomeEvents some = events.WithCodes([.. Enumerable.Range(0, count).Select(code => $"{code}")]);
                double seconds = Timing.Seconds(() => sample.FitOutcomes(some, study.HazardRatio));
                var heap = new LiveHeap();
                sample.FitOutcomes(some, study.HazardRatio, heap, CancellationToken.None);
                Console.WriteLine($"| {name} | {count} | {seconds:F1} | {seconds / whole:F0} | {heap.Most / 1e6:F0} |");
            }
        }
    }

    private static void CompareBound(string name, Func<EffectResult> fit)
    {
        EffectResult result = fit();
        double ofFit = Timing.WarmSeconds(() => fit());
        double ofBound = Timing.WarmSeconds(() => result.HiddenBias().At(1.5));
        Console.WriteLine($"| {name} | {1000 * ofFit:F0} | {1000 * ofBound:F0} | {ofBound / ofFit:F1}× |");
    }

    private static OutcomeEvents DrawEvents(StudyData data)
    {
        var random = new RandomStream(seed: 1, stream: 2);
        IReadOnlyList<double> ends = data.Numbers("time");
        int count = (int)(Outcomes * ShareWithEvent * ends.Count);
        int[] rows = [.. Enumerable.Range(0, count).Select(_ => random.NextIndex(ends.Count))];
        StudyData records = StudyData.Empty
            .WithColumn("id", rows.Select(row => 1.0 * row))
            .WithColumn("code", rows.Select((_, record) => 1.0 * (record % Outcomes)))
            .WithColumn("day", rows.Select(row => 1.0 + random.NextIndex((int)ends[row])));
        return OutcomeEvents.Of(records, "id", "code", "day", "time");
    }

    // Collects now and then while the fits run, and keeps the most that survived.
    private sealed class LiveHeap : IProgress<ReplicateProgress>
    {
        public long Most { get; private set; }

        public void Report(ReplicateProgress value)
        {
            if (value.Completed % 25 == 0)
            {
                Most = Math.Max(Most, GC.GetTotalMemory(forceFullCollection: true));
            }
        }
    }
}
