namespace PropensityMatching.Simulations;

/// <summary>The default intervals of every strategy of a target trial, on drawn designs.</summary>
internal sealed class TrialsStudy : IStudy
{
    private const int Designs = 1500;

    private static readonly WarningCode[] Relevant =
        [WarningCode.PoorOverlap, WarningCode.ConcentratedWeights, WarningCode.FewObservations];

    private static readonly string[] Pairs = ["always", "start", "start within", "start when"];

    private static readonly string[] Effects =
        ["risk difference", "risk ratio", "restricted mean", "hazard ratio", "own risk", "own band"];

    public string Name => "drawn-trials";

    public string Try(Options options) => SliceTables.Of(Simulate(options));

    public void Run(Options options, string path) =>
        File.WriteAllText(
            path, string.Join('\n', [SliceTally.Header, .. Simulate(options).Select(each => each.ToLine()), ""]));

    public Section? Page(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        SliceTally[] tallies = [.. File.ReadLines(path).Skip(1).Select(SliceTally.Parse)];
        const string Fits = """
            "Start" is set against "do not start", and the other strategies against "never". The grace is 2 or 3
            periods, and the rule is a threshold on the marker. All models are right. The truth comes from making 20,000
            other entrants follow each strategy. "Own" is of the first strategy alone, and a curve with too few events
            for a band counts as refused. A false alarm here is the warning that the weights do not restore those who
            depart.
            """;
        string run = ValidationPages.DescribeRun(this, tallies.Select(tally => tally.FirstSeed), "").TrimEnd();
        return new Section(
            "Target trials",
            SliceTables.Summarize(tallies),
            Markdown.Paragraphs([TrialDesign.Description, Fits, SliceTables.Legend, SliceTables.Of(tallies), run]));
    }

    private static SliceTally[] Simulate(Options options)
    {
        int count = options.Samples ?? Designs;
        var designs = new (string[] Slices, Verdict?[] Verdicts)[count];
        Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = options.Threads }, index =>
        {
            var sample = new TrialSample(options.FirstSeed + index);
            designs[index] = (sample.Design.Slices, Fit(sample));
        });

        string[] fits = [.. from pair in Pairs from effect in Effects select $"{pair}; {effect}"];
        return
        [
            .. from fit in fits.Index()
               from slice in designs
                   .SelectMany(design => design.Slices.Prepend(SliceTally.Right), (design, name) => (design, name))
                   .GroupBy(each => each.name, each => each.design.Verdicts[fit.Index])
                   .OrderBy(slice => (slice.Key != SliceTally.Right, slice.Key))
               select Tally(fit.Item, slice.Key, [.. slice]) with { FirstSeed = options.FirstSeed },
        ];
    }

    private static Verdict?[] Fit(TrialSample sample)
    {
        TrialDesign design = sample.Design;
        var never = (Strategy.Never(), new StrategyTruth(sample, (_, _) => 0));
        (Strategy, StrategyTruth) Of(Strategy strategy, Rule rule) => (strategy, new StrategyTruth(sample, rule));
        return
        [
            .. Compare(sample, Of(Strategy.Always(), (_, _) => 1), never),
            .. Compare(
                sample,
                Of(Strategy.Start(), (period, _) => period == 0 ? 1 : null),
                Of(Strategy.DoNotStart(), (period, _) => period == 0 ? 0 : null)),
            .. Compare(
                sample,
                Of(
                    Strategy.StartWithin(design.Grace),
                    (period, state) => state.WasTreated == 1 || period >= design.Grace - 1 ? 1 : null),
                never),
            .. Compare(
                sample,
                Of(
                    Strategy.StartWhen($"marker > {design.Threshold}"),
                    (_, state) => state.Marker > design.Threshold ? 1 : state.WasTreated),
                never),
        ];
    }

    private static Verdict?[] Compare(
        TrialSample sample,
        (Strategy Strategy, StrategyTruth Truth) treated,
        (Strategy Strategy, StrategyTruth Truth) control)
    {
        TargetTrial trial = sample.Trial.WithStrategies(treated.Strategy, control.Strategy);
        int horizon = sample.Design.Horizon;
        RiskResult? risk = UnlessRefused(() => trial.Risk("event", horizon).Fit(sample.Data));
        RestrictedMeanResult? mean = UnlessRefused(() => trial.RestrictedMean("event", horizon).Fit(sample.Data));
        HazardRatioResult? hazard = UnlessRefused(() => trial.HazardRatio("event", horizon).Fit(sample.Data));
        (StrategyTruth first, StrategyTruth second) = (treated.Truth, control.Truth);
        return
        [
            risk is null ? null : Verdict.Of(risk.Differences[0], risk, first.Risk - second.Risk),
            risk is null ? null : Verdict.Of(risk.Ratios[0], risk, first.Risk / second.Risk),
            mean is null ? null : Verdict.Of(mean.Difference, mean, first.RestrictedMean - second.RestrictedMean),
            hazard is null ? null : Verdict.Of(hazard.LogHazardRatio, hazard, first.LogHazardRatioTo(second)),
            risk is null ? null : Verdict.Of(risk.Treated[0], risk, first.Risk),
            risk?.Curves.Treated.Band is [_, ..] band ? OfBand(band, risk, first) : null,
        ];
    }

    // Judged by the point at which the truth lies farthest out.
    private static Verdict OfBand(IReadOnlyList<SurvivalPoint> band, RiskResult result, StrategyTruth truth)
    {
        double TruthAt(SurvivalPoint point) => truth.RiskBy((int)point.Time);
        SurvivalPoint worst =
            band.MaxBy(point => Math.Max(point.RiskLower - TruthAt(point), TruthAt(point) - point.RiskUpper))!;
        var finding = new Finding(worst.Risk, worst.StandardError, worst.RiskLower, worst.RiskUpper);
        return new Verdict(finding with { Warnings = result.Warnings }, TruthAt(worst));
    }

    private static T? UnlessRefused<T>(Func<T> fit)
        where T : class
    {
        try
        {
            return fit();
        }
        catch (Exception refusal) when (refusal is EstimationException or StudyDataException)
        {
            return null;
        }
    }

    private static SliceTally Tally(string fit, string slice, Verdict?[] attempts)
    {
        Verdict[] verdicts = [.. attempts.OfType<Verdict>()];
        static bool Covers(Verdict verdict) => verdict.Finding.Covers(verdict.Truth);
        static bool Warns(Verdict verdict, params WarningCode[] codes) =>
            verdict.Finding.Warnings.Any(warning => codes.Contains(warning.Code));
        return new SliceTally(fit, slice)
        {
            Designs = attempts.Length,
            Refused = attempts.Length - verdicts.Length,
            Covered = verdicts.Count(Covers),
            SilentMisses = verdicts.Count(verdict => !Covers(verdict) && !Warns(verdict, Relevant)),
            Alarms = verdicts.Count(verdict => Warns(verdict, WarningCode.PoorOverlap)),
            RelativeLength = double.NaN,
            Warnings = slice == SliceTally.Right ? WarningShare.Among([.. verdicts.Select(each => each.Finding)]) : [],
        };
    }
}
