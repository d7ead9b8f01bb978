namespace PropensityMatching;

/// <summary>A trial in words: as its settings, as the adjustment of a result, and as a protocol.</summary>
internal static class TrialText
{
    public static string Of(TrialSettings trial)
    {
        (string Label, string? Text)[] lines =
        [
            ("Treatment", TreatmentOf(trial)),
            ("Rows", $"one for each {trial.Person} and {trial.Period}"),
            ("Strategies", $"{trial.Treated} against {trial.Control}"),
            ("Time zero", TimeZero(trial)),
            ("Estimand", trial.Estimand.Abbreviation()),
            ("Propensity", trial.Propensity is null ? null : Model(trial.Propensity)),
            ("Loss", trial.Loss is null ? null : $"{trial.Lost}, by {Model(trial.Loss)}"),
            ("Competing", trial.Competing),
            ("Truncation", Cap(trial)),
            ("Clusters", trial.Clusters),
            ("Seed", Phrases.Exact(trial.Seed)),
        ];
        return SettingsText.Align(
            [.. lines.Where(line => line.Text is not null).Select(
                line => new SettingsText.Fact(line.Label, line.Text!))]);
    }

    public static string?[] OfAdjustment(TrialAdjustment emulation)
    {
        TrialSettings trial = emulation.Trial;
        return
        [
            $"emulation of a target trial of “{trial.Treated}” against “{trial.Control}” over {Horizon(emulation)}",
            $"from {TimeZero(trial)}",
            Weights(emulation),
            trial.Competing is null ? null : $"with {trial.Competing} as a competing event",
            $"with {Unit(trial)} as the unit",
        ];
    }

    public static TrialProtocol ProtocolOf(TrialAdjustment emulation)
    {
        TrialSettings trial = emulation.Trial;
        string treatment = TreatmentOf(trial);
        string competing = trial.Competing is null ? "" : $", with {trial.Competing} as a competing event";
        string target = trial.Estimand == Estimand.Att ? "those who are treated at time zero" : "all who are eligible";
        return new TrialProtocol
        {
            Eligibility = trial.Eligibility is null
                ? $"Persons who have not had {treatment} in an earlier period."
                : $"Persons in a period with {trial.Eligibility} = 1.",
            Strategies = $"Treated: {trial.Treated.Instruction(treatment)}. "
                + $"Control: {trial.Control.Instruction(treatment)}.",
            TimeZero = trial.IsSequential
                ? "The start of every eligible period, so that a person may enter several trials."
                : "The start of each person's first eligible period.",
            Outcome = $"The period with {emulation.Outcome} = 1{competing}.",
            FollowUp = $"From time zero for {Horizon(emulation)}, or until an event or the person's last row. "
                + (trial.Lost is null
                    ? "Follow-up is taken to end independently of the outcome."
                    : $"A last row with {trial.Lost} = 1 is a loss, and any other is taken to be independent of the "
                        + "outcome."),
            Analysis = $"The effect of following the strategies, in {target}. Each person is cloned into both, and a "
                + $"clone is censored on departing from its own. Clones are {Weights(emulation)}. The unit of "
                + $"the variance is {Unit(trial)}.",
        };
    }

    private static string TreatmentOf(TrialSettings trial) =>
        trial.TreatedValue is string value ? $"{trial.Treatment} = {value}" : trial.Treatment;

    private static string Horizon(TrialAdjustment emulation) => Phrases.Count(emulation.Horizon, "period", "periods");

    private static string Model(Formula formula) => $"logistic regression on {formula.Text}";

    private static string Unit(TrialSettings trial) =>
        trial.Clusters is null ? $"the person ({trial.Person})" : $"the cluster ({trial.Clusters})";

    private static string? Cap(TrialSettings trial) =>
        trial.LargestWeight is double largest ? $"weights truncated at {Phrases.Exact(largest)}" : null;

    private static string TimeZero(TrialSettings trial) =>
        $"{(trial.IsSequential ? "every" : "each person's first")} row with "
        + (trial.Eligibility is null ? "no earlier treatment" : $"{trial.Eligibility} = 1");

    private static string Weights(TrialAdjustment emulation)
    {
        TrialSettings trial = emulation.Trial;
        return !emulation.IsWeighted
            ? "not weighted"
            : $"weighted for treatment by {Model(trial.Propensity!)}"
                + (trial.Loss is null ? "" : $" and for loss by {Model(trial.Loss)}")
                + (Cap(trial) is string cap ? $", with {cap}" : "");
    }
}
