using MathNet.Numerics.Statistics;

namespace PropensityMatching;

/// <summary>The part of a report that describes one adjusted sample, and reads no outcome.</summary>
/// <param name="page">The page.</param>
/// <param name="content">The whole report.</param>
/// <param name="findings">The results that share the sample.</param>
internal sealed class SampleSection(ReportDocument page, ReportContent content, IReadOnlyList<Finding> findings)
{
    private const int MostCovariates = 100;

    private readonly Finding _finding = findings[0];

    private AdjustedSample Sample => _finding.First.Sample;

    private string OverDataSets => _finding.Pooled is { Results.Count: int count }
        ? $" Averaged over {Display.Count(count)} completed data sets."
        : "";

    public static void Add(ReportDocument page, ReportContent content)
    {
        foreach (IReadOnlyList<Finding> design in content.Designs)
        {
            new SampleSection(page, content, design).Write();
        }
    }

    private void Write()
    {
        string? name = content.SampleOf(_finding);
        string outcomes = Naming.List(findings.Select(finding => finding.Label));
        page.Heading(name is null ? "The sample" : $"{Display.Sentence(name)}: {outcomes}");
        if (name is not null)
        {
            page.Paragraph($"Adjustment: {_finding.Labels.Relabel(_finding.Methods.Adjustment)}.");
        }

        if (Sample.Trial is { Protocol: var protocol })
        {
            TrialSection.AddProtocol(page, protocol);
        }

        AddFlow();
        BaselineTable baseline = _finding.Pooled?.Baseline(content.Baseline) ?? Sample.Baseline(content.Baseline);
        string caption = Sample.Trial is null ? "Baseline characteristics." : "Baseline characteristics at time zero.";
        page.Table(caption, ReportTable.OfHtml(baseline.ToHtml()));
        AddBalance();
        if (Sample.PropensityModels.Count > 0)
        {
            page.Plot(MirroredHistograms.OfScores(_finding.Samples), $"Overlap of the propensity score.{OverDataSets}");
        }

        if (Sample.Trial is TrialDiagnostics trial)
        {
            TrialSection.AddPeriods(page, trial, content.Arms, isPooled: _finding.Pooled is not null);
        }
        else
        {
            AddWeights();
        }
    }

    private static string[] Both(CovariateBalance covariate, Func<BalanceMeasures, double> measure, int decimals) =>
        [Display.Fixed(measure(covariate.Before), decimals), Display.Fixed(measure(covariate.After), decimals)];

    // The spaces around the equals sign do not break.
    public static string Describe(FlowStep step) => $"{step.Description} (n\u00A0=\u00A0{Display.Count(step.Count)})";

    private void AddFlow()
    {
        string ByArm(FlowStep step) => step is { Treated: int treated, Control: int control }
            ? $"{content.Arms[0]} {Display.Count(treated)} · {content.Arms[1]} {Display.Count(control)}"
            : "";

        RowFlow flow = Sample.Flow();
        string caption = Sample.Trial is null ? "The flow of rows." : "The flow of persons, trials and clones.";
        if (_finding.Samples.Skip(1).Any(other => other.Flow() != flow))
        {
            caption += " It differs between the completed data sets, and this is that of the first.";
        }

        if (flow.Steps.Any(step => step.Treated + step.Control < step.Count))
        {
            caption += " A total includes any rows whose treatment is missing or is neither arm.";
        }

        if (flow.DonorOnlyCount > 0)
        {
            caption += $" Of the rows analysed, {Display.Count(flow.DonorOnlyCount)} found no match of their own, and "
                + "count only as matches for others.";
        }

        page.Flow(flow.Steps.Select(step => new FlowBox(step.IsRemoval, Describe(step), ByArm(step))), caption);
    }

    private void AddBalance()
    {
        BalanceTable balance = _finding.Balance;
        if (balance.Covariates.Count == 0)
        {
            page.Paragraph("The study names no covariates, so balance was not checked.");
            return;
        }

        page.Plot(BalanceChart.Draw(balance), $"Balance, sorted by the imbalance before adjustment.{OverDataSets}");
        string shown = balance.Covariates.Count > MostCovariates
            ? $" These are the {MostCovariates} least balanced of {Display.Count(balance.Covariates.Count)}."
            : "";
        page.Table(
            $"Balance of the models' terms.{OverDataSets}{shown}",
            ["Term", "SD", "SMD before", "SMD after", "VR before", "VR after", "KS before", "KS after"],
            balance.LeastBalanced(MostCovariates).Select(covariate => TableRow.Plain(
            [
                covariate.Label,
                Display.Number(covariate.Denominator),
                .. Both(covariate, measures => measures.StandardizedDifference, 3),
                .. Both(covariate, measures => measures.VarianceRatio, 2),
                .. Both(covariate, measures => measures.KolmogorovSmirnov, 3),
            ])),
            $"SMD: difference in means over the {Naming.Denominator(balance.Denominator)} before adjustment. VR: "
                + "variance ratio. KS: Kolmogorov–Smirnov distance. A regression adjustment does not show here.");
    }

    private void AddWeights()
    {
        AdjustedSample[] samples = _finding.Samples;
        TableRow Arm(bool isTreated)
        {
            ArmSummary[] arms = Array.ConvertAll(samples, sample => isTreated ? sample.Treated : sample.Control);
            double[][] weights =
                Array.ConvertAll(samples, sample => MirroredHistograms.RelativeWeights(sample, isTreated));
            return TableRow.Plain(
                Naming.Arm(Sample, isTreated),
                Display.Amount(arms.Average(arm => arm.RowCount)),
                Display.Amount(arms.Average(arm => arm.UsedRowCount)),
                Display.Fixed(arms.Average(arm => arm.EffectiveSize), 1),
                Display.Fixed(weights.Average(own => own.Min()), 3),
                Display.Fixed(weights.Average(own => own.Median()), 2),
                Display.Fixed(weights.Average(own => own.Max()), 2),
                Display.Fixed(weights.Average(own => 100 * own.Max() / own.Length), 1));
        }

        string matches = Sample.Matching is not { } matching
            ? ""
            : $" Matches{(samples.Length > 1 ? " in the first data set" : "")}: {matching}.";
        page.Table(
            $"The arms and their weights.{OverDataSets}",
            [
                "Arm", "Rows", "With weight", "Effective size",
                "Smallest weight", "Median weight", "Largest weight", "Its share (%)",
            ],
            [Arm(isTreated: true), Arm(isTreated: false)],
            $"Weights are relative to the mean of the arm's rows that have any. Effective size: (Σw)² / Σw².{matches}");
        if (Sample.Rows.Where(row => row.Weight > 0).DistinctBy(row => (row.IsTreated, row.Weight)).Skip(2).Any())
        {
            page.Plot(MirroredHistograms.OfWeights(samples), $"The spread of the weights.{OverDataSets}");
        }
    }
}
