namespace PropensityMatching;

/// <summary>The sections of a report that describe the adjusted sample.</summary>
internal static class SampleSections
{
    public static void AddRows(HtmlPage page, AdjustedSample sample)
    {
        Dictionary<(RowStatus Status, bool? IsTreated), int> counts = [];
        int donorsOnly = 0;
        foreach (SampleRow row in sample.Rows)
        {
            counts[(row.Status, row.IsTreated)] = counts.GetValueOrDefault((row.Status, row.IsTreated)) + 1;
            donorsOnly += row.Status != RowStatus.Used && row.Weight > 0 ? 1 : 0;
        }

        string[] Cells(RowStatus status)
        {
            int Count(bool? isTreated) => counts.GetValueOrDefault((status, isTreated));
            string InArm(bool isTreated) => Count(null) > 0 ? "" : Display.Count(Count(isTreated));
            int all = Count(true) + Count(false) + Count(null);
            return [Describe(status), Display.Count(all), InArm(true), InArm(false)];
        }

        page.Heading("Rows");
        page.Table(
            ["What became of the row", "All", "Treated", "Control"],
            [
                ["In the data", Display.Count(sample.RowCount), "", ""],
                .. counts.Keys.Select(key => key.Status).Distinct().Order().Select(Cells),
            ]);
        if (donorsOnly > 0)
        {
            page.Note($"Of the rows without a match of their own, {Display.Count(donorsOnly)} still have weight as "
                + "matches for others.");
        }

        page.Table(
            ["Arm", "Rows", "With weight", "Effective size before", "Effective size after"],
            [
                ArmCells(Display.TreatedArm(sample), sample.Treated),
                ArmCells(Display.ControlArm(sample), sample.Control),
            ]);
    }

    public static void AddBalance(HtmlPage page, AdjustedSample sample)
    {
        BalanceTable balance = sample.Balance;
        page.Heading("Balance");
        if (balance.Covariates.Count == 0)
        {
            page.Paragraph("The study names no covariates, so balance was not checked.");
            return;
        }

        page.Plot(BalanceChart.Draw(balance), "Standardized mean differences before and after adjustment");
        string[] measures = ["SMD", "Treated mean", "Control mean", "VR", "KS"];
        page.Table(
            ["Before adjustment", .. measures],
            balance.Covariates.Select(covariate => BalanceCells(covariate.Name, covariate.Before)));
        page.Table(
            ["After adjustment", .. measures],
            balance.Covariates.Select(covariate => BalanceCells(covariate.Name, covariate.After)));
        page.Note($"SMD: difference in means over the {Display.Denominator(balance.Denominator)} before adjustment. "
            + "VR: variance ratio. KS: Kolmogorov–Smirnov distance. A regression adjustment does not show here.");
    }

    public static void AddOverlap(HtmlPage page, AdjustedSample sample)
    {
        page.Heading("Overlap");
        if (sample.PropensityModels.Count == 0)
        {
            page.Paragraph("The adjustment uses no propensity score.");
            return;
        }

        page.Plot(OverlapChart.Draw(sample), "Histograms of the propensity score in both arms");
    }

    private static string Describe(RowStatus status) => status switch
    {
        RowStatus.Used => "Used",
        RowStatus.NotNeeded => "Not needed as a match",
        RowStatus.MissingValue => "Dropped: a missing value",
        RowStatus.ZeroWeight => "Dropped: a survey weight of zero",
        RowStatus.OutsideCaliper => "Unmatched: none within the caliper",
        RowStatus.StratumLacksArm => "Unmatched: its stratum lacks the other arm",
        RowStatus.DonorsExhausted => "Unmatched: the other arm ran out",
        RowStatus.Trimmed => "Trimmed: an extreme score",
        _ => status.ToString(),
    };

    private static string[] ArmCells(string name, ArmSummary arm) =>
    [
        name,
        Display.Count(arm.RowCount),
        Display.Count(arm.UsedRowCount),
        Display.Fixed(arm.EffectiveSizeBefore, 1),
        Display.Fixed(arm.EffectiveSize, 1),
    ];

    private static string[] BalanceCells(string name, BalanceMeasures measures) =>
    [
        name,
        Display.Fixed(measures.StandardizedDifference, 3),
        Display.Number(measures.TreatedMean),
        Display.Number(measures.ControlMean),
        Display.Fixed(measures.VarianceRatio, 2),
        Display.Fixed(measures.KolmogorovSmirnov, 3),
    ];
}
