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
        Finding[] designs = content.Outcomes.Length > 0 ? [.. content.Designs.Select(design => design[0])] : [];
        foreach (Finding design in designs)
        {
            string opening = content.SampleOf(design) is string sample ? $"{Display.Sentence(sample)}. " : "";
            Finding earliest = designs.First(other => ReportContent.SharesMethods(other, design));
            IEnumerable<string> adjustment =
                earliest == design ? Adjustment(design) : [$"It was adjusted as {content.SampleOf(earliest)} was."];
            page.Paragraph(opening + string.Join(' ', adjustment.Concat(RowsAndBalance(design))));
        }

        if (designs.Length > 0)
        {
            page.Paragraph(string.Join(' ', Effects(content.Outcomes)));
        }

        page.Paragraph(string.Join(' ', SubgroupSentences().Concat(Closing(page))));
        if (_references.Count > 0)
        {
            page.Heading("References");
            page.List(ListKind.References, _references.Select(reference => ("", reference)));
        }
    }

    // The description of an effect, with the columns of its outcome left unnamed where it has the usual form.
    private static string EffectOfEach(Finding finding) => (finding.First.Outcomes, finding.Methods.Effect) switch
    {
        ([string time, string status], string effect) => effect
            .Replace($" {status} over {time}", " each event", StringComparison.Ordinal)
            .Replace($" of {time} to ", " time to ", StringComparison.Ordinal)
            .Replace($", with event {status}", "", StringComparison.Ordinal),
        ([string column], string effect) when effect == $"difference in mean {column}" => "difference in means",
        (_, string effect) => effect,
    };

    private static IEnumerable<string> ColumnsWithMissingLevel(Finding finding)
    {
        const string Missing = "(missing)";
        return finding.Balance.Covariates.Any(covariate => covariate.Name.Contains(Missing, StringComparison.Ordinal))
            ? finding.First.Sample.Baseline().Rows.Where(row => row.Level == Missing).Select(row => row.Column)
            : [];
    }

    private string NameOf(Finding finding) =>
        content.Outcomes.Contains(finding) ? content.NameOf(finding) : finding.Label;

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
        string InWords(string model) =>
            finding.Labels.Relabel(FormulaWords.OfModel(model)) + Cite(methods.ReferencesFor(model));

        string arms = finding.Several is { } several
            ? $"every pair of {ArmsSection.ListOf(several)}"
            : $"{Display.Quote(Naming.Arm(sample, isTreated: true))} with "
                + Display.Quote(Naming.Arm(sample, isTreated: false));
        yield return $"We compared {arms} in {Naming.Population(finding)}.";
        if (finding.Pooled is { } pooled)
        {
            yield return $"Missing values were imputed ({finding.Labels.Relabel(pooled.ImputationMethod)}). Each "
                + "completed data set was analysed in full, and the effects were pooled by Rubin's rules"
                + $"{Cite(pooled.References.Except(methods.References))}.";
        }

        foreach (string model in methods.PropensityModels)
        {
            yield return $"Propensity scores came from {InWords(model)}.";
        }

        foreach (string model in methods.PrognosticModels)
        {
            yield return $"Prognostic scores came from {InWords(model)}.";
        }

        string[] withOwnCategory = [.. ColumnsWithMissingLevel(finding).Select(finding.Labels.Of)];
        if (withOwnCategory.Length > 0)
        {
            yield return $"Missing values of {Naming.List(withOwnCategory)} were taken as a category of their own.";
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

        yield return finding switch
        {
            { Several: SeveralArms several } => $"Of {Mean(sample => sample.RowCount)} eligible rows, "
                + $"{Display.Count(several.Arms.Sum(arm => arm.Own.Size.UsedRowCount))} had weight in the estimates.",
            { First.Sample.Trial: TrialDiagnostics trial } => TrialSection.Counts(trial),
            _ => $"Of {Mean(sample => sample.RowCount)} eligible rows, "
                + $"{Mean(sample => sample.Treated.UsedRowCount)} treated and "
                + $"{Mean(sample => sample.Control.UsedRowCount)} controls had weight in the estimate.",
        };
        if (finding.Balance.Covariates.Count > 0)
        {
            yield return $"The largest absolute standardized mean difference{Cite(Citations.AustinBalance)} was "
                + $"{Display.Fixed(finding.LargestImbalanceBefore, 3)} before adjustment and "
                + $"{Display.Fixed(finding.LargestImbalance, 3)} after.";
        }
    }

    private IEnumerable<string> Effects(IReadOnlyList<Finding> findings)
    {
        // Outcomes that have the same effects share a sentence.
        foreach (IGrouping<string, Finding[]> alike in findings
            .GroupBy(NameOf, (_, outcome) => outcome.ToArray())
            .GroupBy(outcome => string.Join('\n', outcome.Select(EffectOfEach))))
        {
            bool isShared = alike.Count() > 1;
            IEnumerable<string> effects = alike.First().Select(finding =>
                $"the {(isShared ? finding.Labels.Relabel(EffectOfEach(finding)) : finding.EffectText)}"
                + Cite(finding.Methods.ReferencesFor(finding.Methods.Effect)));
            yield return $"For {Naming.List(alike.Select(outcome => Display.Quote(NameOf(outcome[0]))))} we estimated "
                + $"{string.Join("; and ", effects)}.";
        }

        var variances =
            findings.GroupBy(finding => (finding.Methods.Variance, Display.Level(finding.Methods))).ToArray();
        foreach (var alike in variances)
        {
            (string variance, string level) = alike.Key;
            string scope = variances.Length == 1 ? "" : " for " + Naming.List(
                alike.Select(finding => $"{Display.Quote(NameOf(finding))} ({Comparison.Of(finding)[0].Title})"));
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
                + $"analysis was fitted afresh, and interaction was tested by "
                + $"Wald's test{Cite(Citations.AltmanBland)}.";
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
