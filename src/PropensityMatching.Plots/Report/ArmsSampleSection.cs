namespace PropensityMatching;

/// <summary>The part of a report that describes the sample of several arms, and reads no outcome.</summary>
internal static class ArmsSampleSection
{
    public static void Add(ReportDocument page, ReportContent content)
    {
        foreach (Finding finding in content.Designs.Select(design => design[0]))
        {
            SeveralArms several = finding.Several!;
            string ofFirst = finding.Pooled is null ? "" : " It is of the first completed data set.";
            page.Heading(content.SampleOf(finding) is string name ? Display.Sentence(name) : "The sample");
            page.Flow(FlowOf(several), $"The flow of rows.{ofFirst}");
            page.Table("Baseline characteristics.", ReportTable.OfHtml(several.Baseline(content.Baseline).ToHtml()));
            if (finding.Balance.Covariates.Count > 0)
            {
                page.Plot(ArmsCharts.OfBalance(several), "Balance, sorted by the imbalance before adjustment.");
            }

            if (several.Arms[0].Own.Scores.Count > 0)
            {
                page.Plot(ArmsCharts.OfScores(several), $"Overlap of the propensity scores.{ofFirst}");
            }
        }
    }

    // A pair's flow counts all rows until it sets the other arms aside, and from then on only its own two.
    private static IEnumerable<FlowBox> FlowOf(SeveralArms several)
    {
        const string Aside = "In another arm";
        FlowStep[][] flows =
            Array.ConvertAll(several.Arms, FlowStep[] (arm) => [.. arm.Pair.First.Sample.Flow().Steps]);
        FlowStep[] shared = [.. flows[0].TakeWhile(step => step.Description != Aside)];
        FlowStep[][] rest = Array.ConvertAll(flows, FlowStep[] (flow) => [.. flow.Skip(shared.Length + 1)]);

        FlowBox Box(FlowStep step, int? total, IEnumerable<FlowStep?> byArm)
        {
            int?[] counts =
                [.. several.Arms.Zip(byArm, (arm, own) => own is null ? 0 : arm.IsTreated ? own.Treated : own.Control)];
            IEnumerable<string> named =
                several.Arms.Zip(counts, (arm, count) => $"{arm.Name} {Display.Count(count ?? 0)}");
            return new FlowBox(
                step.IsRemoval,
                SampleSection.Describe(step with { Count = total ?? counts.Sum() ?? 0 }),
                counts.Contains(null) ? "" : string.Join(" · ", named));
        }

        IEnumerable<FlowStep> later = rest.SelectMany(steps => steps.Where(step => step.IsRemoval))
            .DistinctBy(step => step.Description).Concat(rest[0].TakeLast(1));
        return
        [
            .. shared.Select((step, place) => Box(step, step.Count, flows.Select(flow => flow[place]))),
            .. later.Select(step => Box(
                step, total: null,
                    rest.Select(steps => Array.Find(steps, own => own.Description == step.Description)))),
        ];
    }
}
