namespace PropensityMatching;

/// <summary>A draft of a paper's methods, which claims only what the results record and cites each method.</summary>
internal sealed class MethodsSection(ReportContent content)
{
    // In the order of their first citation.
    private readonly List<string> _references = [];

    public static void Add(ReportDocument page, ReportContent content) => new MethodsSection(content).Write(page);

    private void Write(ReportDocument page)
    {
        page.Heading("Methods");
        page.Note("A draft to adapt.");
        foreach (IReadOnlyList<Finding> design in content.Outcomes.Length > 0 ? content.Designs : [])
        {
            string opening = content.SampleOf(design[0]) is string sample ? $"{Display.Sentence(sample)}. " : "";
            page.Paragraph(opening + string.Join(' ', Adjustment(design[0]).Concat(RowsAndBalance(design[0]))));
            page.Paragraph(string.Join(' ', Effects(design)));
        }

        page.Paragraph(string.Join(' ', SubgroupSentences().Concat(Closing(page))));
        if (_references.Count > 0)
        {
            page.Heading("References");
            page.List(ListKind.References, _references.Select(reference => ("", reference)));
        }
    }

    /// <summary>" [1, 2]", or nothing.</summary>
    private string Cite(params IEnumerable<string> references)
    {
        string[] cited = [.. references];
        _references.AddRange([.. cited.Except(_references)]);
        IEnumerable<int> numbers = cited.Select(reference => 1 + _references.IndexOf(reference)).Order();
        return cited.Length == 0 ? "" : $" [{string.Join(", ", numbers.Select(Display.Count))}]";
    }

    /// <summary>One of the descriptions of a result's methods, with labels and citations.</summary>
    private string Cited(Finding finding, string description) =>
        finding.Labels.Relabel(description) + Cite(finding.Methods.ReferencesFor(description));

    private IEnumerable<string> Adjustment(Finding finding)
    {
        AnalysisMethods methods = finding.Methods;
        AdjustedSample sample = finding.First.Sample;
        yield return $"We compared {Display.Quote(Naming.Arm(sample, isTreated: true))} with "
            + $"{Display.Quote(Naming.Arm(sample, isTreated: false))} in {Naming.Population(finding)}.";
        if (finding.Pooled is { } pooled)
        {
            yield return $"Missing values were imputed ({finding.Labels.Relabel(pooled.ImputationMethod)}). Each "
                + "completed data set was analysed in full, and the effects were pooled by Rubin's rules"
                + $"{Cite(pooled.References.Except(methods.References))}.";
        }

        foreach (string model in methods.PropensityModels)
        {
            yield return $"Propensity scores came from {Cited(finding, model)}.";
        }

        foreach (string model in methods.PrognosticModels)
        {
            yield return $"Prognostic scores came from {Cited(finding, model)}.";
        }

        yield return methods.Adjustment.StartsWith("none", StringComparison.Ordinal)
            ? $"The adjustment of the sample for confounding was: {Cited(finding, methods.Adjustment)}."
            : $"We adjusted for confounding by {Cited(finding, methods.Adjustment)}.";
        if (methods.Survey is string survey)
        {
            yield return $"The analysis followed the sampling design: {Cited(finding, survey)}.";
        }
    }

    private IEnumerable<string> RowsAndBalance(Finding finding)
    {
        string Mean(Func<AdjustedSample, int> count) => Display.Amount(finding.Samples.Average(count));

        yield return $"Of {Mean(sample => sample.RowCount)} eligible rows, "
            + $"{Mean(sample => sample.Treated.UsedRowCount)} treated and "
            + $"{Mean(sample => sample.Control.UsedRowCount)} controls had weight in the estimate.";
        if (finding.Balance.Covariates.Count > 0)
        {
            yield return $"The largest absolute standardized mean difference{Cite(Citations.AustinBalance)} was "
                + $"{Display.Fixed(finding.LargestImbalanceBefore, 3)} before adjustment and "
                + $"{Display.Fixed(finding.LargestImbalance, 3)} after.";
        }
    }

    private IEnumerable<string> Effects(IReadOnlyList<Finding> findings)
    {
        foreach (IGrouping<string, Finding> outcome in findings.GroupBy(finding => finding.Label))
        {
            IEnumerable<string> effects = outcome.Select(finding => $"the {Cited(finding, finding.Methods.Effect)}");
            yield return $"For {Display.Quote(outcome.Key)} we estimated {string.Join("; and ", effects)}.";
        }

        var variances =
            findings.GroupBy(finding => (finding.Methods.Variance, Display.Level(finding.Methods))).ToArray();
        foreach (var alike in variances)
        {
            (string variance, string level) = alike.Key;
            string scope = variances.Length == 1 ? "" : " for " + Naming.List(
                alike.Select(finding => $"{Display.Quote(finding.Label)} ({Comparison.Of(finding)[0].Title})"));
            yield return variance == VarianceMethod.None().ToString()
                ? $"No variance was estimated{scope}."
                : $"The variance method of the {level} confidence intervals{scope} was: "
                    + $"{Cited(alike.First(), variance)}.";
        }
    }

    private IEnumerable<string> SubgroupSentences()
    {
        foreach (Subgroups analysis in content.Subgroups.Where(each => SubgroupSection.WholeOf(content, each) is null))
        {
            Finding level = Finding.Of(analysis.Outcome, analysis.Levels[0].Pooled ?? (object)analysis.Levels[0].First);
            yield return $"The analysis within levels of {analysis.By} was as follows. "
                + string.Join(' ', Adjustment(level).Concat(Effects([level])));
        }

        if (content.Subgroups.Length > 0)
        {
            yield return $"Within each level of {Naming.List(content.Subgroups.Select(each => each.By))} the whole "
                + $"analysis was fitted afresh, and interaction was tested by Wald's test{Cite(Citations.AltmanBland)}.";
        }
    }

    private IEnumerable<string> Closing(ReportDocument page)
    {
        foreach ((string sentence, string[] references) in page.Methods)
        {
            yield return $"{sentence}{Cite(references)}.";
        }

        Finding[] all = [.. content.Outcomes, .. content.Subgroups.Select(each => each.Levels[0])];
        yield return $"We used PropensityMatching {content.First.Methods.Version} for .NET, with seed "
            + $"{Naming.List(all.Select(finding => Display.Plain(finding.Methods.Seed)))}.";
    }
}
