namespace PropensityMatching;

/// <summary>
/// What the section on a sample says of a target trial: its protocol, and its clones period by period.
/// </summary>
internal static class TrialSection
{
    private const int MostPeriods = 12;

    public static void AddProtocol(ReportDocument page, TrialProtocol protocol)
    {
        (string Part, string Text)[] parts =
        [
            ("Eligibility", protocol.Eligibility),
            ("Strategies", protocol.Strategies),
            ("Time zero", protocol.TimeZero),
            ("Outcome", protocol.Outcome),
            ("Follow-up", protocol.FollowUp),
            ("Analysis", protocol.Analysis),
        ];
        page.Table(
            "The protocol of the target trial.",
            new ReportTable(
                ["Component", "As emulated"], [.. parts.Select(part => TableRow.Plain(part.Part, part.Text))], "")
            {
                HoldsProse = true,
            });
    }

    public static void AddPeriods(ReportDocument page, TrialDiagnostics trial, string[] arms, bool isPooled)
    {
        int stride = (trial.Horizon + MostPeriods - 1) / MostPeriods;
        bool IsShown(TrialPeriod period, TrialArm arm) =>
            period.Time == 1 || period.Time % stride == 0 || period == arm.Periods[^1];
        IEnumerable<TableRow> RowsOf(TrialArm arm, string name) =>
            arm.Periods.Where(period => IsShown(period, arm)).Select(RowOf).Prepend(TableRow.Group(name));

        page.Table(
            "The clones in each period of follow-up."
            + (stride > 1 ? $" One period in {Display.Count(stride)} is shown." : "")
            + (isPooled ? " These are of the first completed data set." : ""),
            [
                "Time", "At risk", "Adherence (%)", "Events", "Mean weight", "Largest weight", "Effective size",
                "SMD before", "SMD after",
            ],
            RowsOf(trial.Treated, arms[0]).Concat(RowsOf(trial.Control, arms[1])),
            "Adherence: the share of the clones that reach a period which follow the strategy in it. Effective size: "
            + "(Σw)² / Σw² over persons or their clusters. SMD: the largest standardized difference between the clones "
            + "that follow the strategy and all that reach the period, before and after that period's weight.");
    }

    public static string Counts(TrialDiagnostics trial) =>
        $"{Display.Count(trial.PersonCount)} persons entered {Display.Count(trial.TrialCount)} trials. At time zero "
        + $"{Display.Count(trial.Treated.Periods[0].AtRisk)} clones followed the first strategy, and "
        + $"{Display.Count(trial.Control.Periods[0].AtRisk)} the second.";

    private static TableRow RowOf(TrialPeriod period)
    {
        string Largest(Func<PeriodBalance, double> difference) =>
            period.Balance.Count == 0 ? "" : Display.Fixed(period.Balance.Max(one => Math.Abs(difference(one))), 3);

        return TableRow.Indented(
            Display.Count(period.Time),
            Display.Count(period.AtRisk),
            Display.Fixed(100 * period.Adherence, 1),
            Display.Count(period.Events),
            Display.Fixed(period.MeanWeight, 2),
            Display.Fixed(period.LargestWeight, 2),
            Display.Fixed(period.EffectiveSize, 1),
            Largest(one => one.DifferenceBefore),
            Largest(one => one.DifferenceAfter));
    }
}
