namespace PropensityMatching;

/// <summary>Each outcome in full: its curves, how follow-up ended, and every estimate.</summary>
internal static class OutcomeSection
{
    // Below this risk, curves of survival would crowd the top of their axis.
    private const double RareRisk = 0.2;

    public static void Add(ReportDocument page, ReportContent content)
    {
        if (content.Outcomes.Length > 0)
        {
            page.Heading("Each outcome");
        }

        foreach (IGrouping<string, Finding> outcome in content.Outcomes.GroupBy(content.NameOf))
        {
            page.Subheading(outcome.Key);

            // Effects of one follow-up share their curves, of which a restricted mean's show the most.
            foreach (IGrouping<SurvivalCounts, Finding> alike in outcome
                .Where(finding => finding.First is ISurvivalResult)
                .GroupBy(finding => ((ISurvivalResult)finding.First).Counts))
            {
                Finding drawn = alike.FirstOrDefault(finding => finding.First is RestrictedMeanResult) ?? alike.First();
                AddCurves(page, drawn, showsRisk: alike.Any(finding => finding.First is RiskResult));
                AddCounts(page, drawn);
            }

            foreach (Finding finding in outcome)
            {
                if (finding.First is QuantileDifferenceResult { Probabilities.Count: > 1 })
                {
                    page.Plot(QuantileChart.Draw(finding), $"{finding.Label}: the difference at each quantile.");
                }

                AddEstimates(page, finding);
            }
        }
    }

    private static bool IsRare(Finding finding)
    {
        SurvivalCurves curves = ((ISurvivalResult)finding.First).Curves;
        return new[] { curves.Treated, curves.Control }.All(curve => curve.At(curve.LastTime).Risk < RareRisk);
    }

    public static void AddCurves(ReportDocument page, Finding finding, bool showsRisk)
    {
        Figure curves = SurvivalChart.Draw(finding, showsRisk || finding.Pairs.All(IsRare));
        bool competes = ((ISurvivalResult)finding.First).Curves.Treated.HasCompetingEvents;
        page.AddToMethods(
            $"Curves are {(competes ? "Aalen–Johansen" : "Kaplan–Meier")} estimates under the sample's weights"
                + (finding.HasAugmentedCurves ? ", augmented by the prognostic model" : ""),
            competes ? Citations.AalenJohansen : Citations.KaplanAndMeier);
        page.Plot(
            curves,
            $"{finding.Label}. {curves.Axes.Title.Label.Text}. The curves reflect weights"
                + (finding.HasAugmentedCurves
                    ? " and the prognostic model."
                    : ", and no regression or bias correction."));
    }

    private static void AddCounts(ReportDocument page, Finding finding)
    {
        SurvivalCounts[] counts = [.. finding.Fits.Cast<ISurvivalResult>().Select(fit => fit.Counts)];
        SurvivalCounts first = counts[0];
        bool competes = first.Treated.CompetingEvents + first.Control.CompetingEvents > 0;
        TableRow Row(bool isTreated, string suffix, Func<SurvivalCounts, FollowUpCounts> arm)
        {
            string Mean(Func<FollowUpCounts, double> count) => Display.Amount(counts.Average(each => count(arm(each))));

            double median = counts.Average(each => arm(each).MedianFollowUp);
            return TableRow.Plain(
            [
                Naming.ShortArm(finding.First.Sample, isTreated) + suffix,
                Mean(each => each.Rows),
                Mean(each => each.Events),
                .. competes ? [Mean(each => each.CompetingEvents)] : Array.Empty<string>(),
                Mean(each => each.Censored),
                Mean(each => each.PersonTime),
                double.IsNaN(median) ? "not reached" : Display.Number(median),
            ]);
        }

        List<TableRow> rows = [Row(true, "", each => each.Treated), Row(false, "", each => each.Control)];
        FollowUpCounts UsedTreated(SurvivalCounts each) => each.UsedTreated ?? each.Treated;
        FollowUpCounts UsedControl(SurvivalCounts each) => each.UsedControl ?? each.Control;
        if (first.UsedTreated is not null || first.UsedControl is not null)
        {
            string kept = finding.First.Sample.Matching is null ? ", kept" : ", matched";
            rows.AddRange([Row(true, kept, UsedTreated), Row(false, kept, UsedControl)]);
        }

        if (UsedTreated(first) != first.WeightedTreated || UsedControl(first) != first.WeightedControl)
        {
            rows.Add(Row(true, ", weighted", each => each.WeightedTreated));
            rows.Add(Row(false, ", weighted", each => each.WeightedControl));
        }

        string unit = Naming.UnitOfOutcome(finding.First) is string known ? $" Times are in {known}." : "";
        string censoring = first.TreatedCensoringWeights is null
            ? ""
            : $" Censoring weights{(counts.Length > 1 ? " in the first data set" : "")}: treated "
                + $"{first.TreatedCensoringWeights}; control {first.ControlCensoringWeights}.";
        string[] endings = competes ? ["Events", "Competing events", "Censored"] : ["Events", "Censored"];
        page.Table(
            $"{finding.Label}: how follow-up ended.",
            ["Arm", "Rows", .. endings, "Person-time", "Median follow-up"],
            rows,
            $"The event is {finding.Labels.Relabel($"{first.Status} = {first.EventValue}")}.{unit} "
                + $"Median follow-up is from the reverse Kaplan–Meier curve.{censoring}");
    }

    private static void AddEstimates(ReportDocument page, Finding finding)
    {
        AnalysisMethods methods = finding.Methods;
        string level = Display.Percent(methods.ConfidenceLevel);
        bool isOneSided = methods.Alternative != Alternative.TwoSided;
        IReadOnlyList<double>? missing = finding.Pooled?.FractionsOfMissingInformation;
        string[] header =
            ["Measure", "Estimate", $"{level} lower", $"{level} upper", "Std. error", isOneSided ? "One-sided p" : "p"];
        TableRow Row(Effect effect, int index) => TableRow.Plain(
        [
            effect.Name,
            .. new[] { effect.Estimate, effect.Lower, effect.Upper, effect.StandardError }
                .Select(Display.RoundingOf(effect, leastDecimals: 0, moreDigits: 1)),
            Display.PValue(effect.PValue),
            .. missing is null ? Array.Empty<string>() : [Display.Fixed(missing[index], 3)],
        ]);

        string[] needed = [.. NumbersNeededToTreat(finding)];
        if (needed.Length > 0)
        {
            page.AddToMethods("The number needed to treat is the reciprocal of the risk difference", Citations.Altman);
        }

        page.Table(
            $"{finding.Label}: {finding.EffectText}.",
            missing is null ? header : [.. header, "Missing information"],
            finding.Effects.Select(Row),
            string.Join(' ', needed.Concat(Remarks(finding))));
    }

    /// <summary>A sentence for each difference in risks that is possible and not zero.</summary>
    private static IEnumerable<string> NumbersNeededToTreat(Finding finding) =>
        from comparison in Comparison.Of(finding)
        where comparison.Kind == ComparisonKind.RiskDifference && Math.Abs(comparison.Effect.Estimate) is > 0 and <= 1
        let time = comparison.ShortTitle["Risk difference".Length..]
        select $"Number needed to treat{time}: {NumberNeededToTreat.Of(comparison.Effect)}.";

    private static IEnumerable<string> Remarks(Finding finding)
    {
        if (finding.Methods.Alternative != Alternative.TwoSided)
        {
            yield return "Comparisons have one-sided intervals, and each arm a two-sided one.";
        }

        if (finding.Effects[0].DegreesOfFreedom is var freedom && freedom < 1000)
        {
            yield return $"The first interval has {Display.Plain(Math.Round(freedom, 1))} degrees of freedom.";
        }

        if (finding is { Pooled: null, First: HazardRatioResult { ProportionalHazardsPValue: >= 0 and var trend } })
        {
            yield return $"Test for a trend in the hazard ratio over time: {Display.Test(trend)}.";
        }

        if (finding.Fits.Sum(fit => fit.FailedReplicates) is > 0 and int failed)
        {
            yield return $"Replicates that could not be fitted: {Display.Count(failed)}.";
        }
    }
}
