namespace PropensityMatching;

/// <summary>Fits outcomes to one sample side by side, and keeps of each only its plain values.</summary>
internal sealed class ManyOutcomes(
    AdjustedSample sample, IProgress<ReplicateProgress>? progress, CancellationToken cancellation)
{
    public static string[] RequireDistinct(IEnumerable<string> names, string parameter)
    {
        string[] all = Require.Columns(names, parameter);
        return all.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { Key: string repeated }
            ? throw new ArgumentException($"{Wording.Quote(repeated)} is named twice.", parameter)
            : all;
    }

    /// <summary>Fits one outcome. A fault of its data or of its fit becomes its failure.</summary>
    public Attempt Try(FittedOutcome outcome, Func<EffectResult> fit)
    {
        try
        {
            EffectResult result = fit();
            return new Attempt(
                outcome with { Effects = result.Effects, Warnings = [.. result.Warnings.Except(sample.Warnings)] },
                result.Methods);
        }
        catch (Exception error) when (error is EstimationException or StudyDataException)
        {
            return new Attempt(outcome with { Failure = error.Message }, null);
        }
    }

    public OutcomesResult Fit(int count, Func<int, Attempt> attempt)
    {
        var attempts = new Attempt[count];
        ProgressCounter? counter = progress is null ? null : new(count, progress);
        new Execution(sample.Fitted.Cohort.Execution.Threads, cancellation).For(count, (index, _) =>
        {
            attempts[index] = attempt(index);
            counter?.CountOne();
        });

        AnalysisMethods methods = attempts.Select(each => each.Methods).OfType<AnalysisMethods>().FirstOrDefault()
            ?? throw new EstimationException(
                count == 0 ? "There is no outcome to fit." : $"No outcome can be fitted. {Why(attempts[0].Outcome)}");
        double[] pValues = [.. attempts.Select(each => OutcomesResult.MainOf(each.Outcome)?.PValue ?? double.NaN)];
        double[] holm = Multiplicity.Holm(pValues);
        double[] benjaminiHochberg = Multiplicity.BenjaminiHochberg(pValues);
        FittedOutcome[] outcomes =
        [
            .. attempts.Select((each, index) =>
                each.Outcome with { HolmPValue = holm[index], BenjaminiHochbergPValue = benjaminiHochberg[index] }),
        ];
        return new OutcomesResult
        {
            Estimand = sample.Estimand,
            Methods = methods,
            Outcomes = outcomes,
            Warnings = [.. sample.Warnings, .. Gather(outcomes)],
        };
    }

    private static string Why(FittedOutcome failed) => $"For {Wording.Quote(failed.Name)}: {failed.Failure}";

    // Hundreds of outcomes may share a warning, so each kind stands once, with its first message.
    private static IEnumerable<StudyWarning> Gather(FittedOutcome[] outcomes)
    {
        string Names(FittedOutcome[] some) =>
            $"{Phrases.Count(some.Length)} of {Phrases.Count(outcomes.Length, "outcome", "outcomes")}: "
            + Phrases.Names(some.Select(outcome => outcome.Name));

        if (Array.FindAll(outcomes, outcome => outcome.Failure is not null) is [FittedOutcome first, ..] failed)
        {
            yield return new(WarningCode.OutcomeNotFitted, $"No fit was made for {Names(failed)}. {Why(first)}");
        }

        foreach (WarningCode code in outcomes.SelectMany(outcome => outcome.Warnings).Select(w => w.Code).Distinct())
        {
            FittedOutcome[] warned = Array.FindAll(outcomes, outcome => outcome.Warnings.Any(w => w.Code == code));
            string message = warned[0].Warnings.First(warning => warning.Code == code).Message;
            yield return new(code, $"In {Names(warned)}. For {Wording.Quote(warned[0].Name)}: {message}");
        }
    }

    internal sealed record Attempt(FittedOutcome Outcome, AnalysisMethods? Methods);
}
