namespace PropensityMatching;

/// <summary>A result laid out for reading: a title, labelled facts, tables and warnings, as text or Markdown.</summary>
internal sealed record ResultText(
    string Title, (string Label, string Text)[] Facts, TextTable[] Tables, IReadOnlyList<StudyWarning> Warnings)
{
    public static ResultText Of(EffectResult result)
    {
        string freedom = double.IsFinite(result.DegreesOfFreedom)
            ? $", {Phrases.Exact(Math.Round(result.DegreesOfFreedom, 1))} degrees of freedom"
            : "";
        string seed = result.Replicates.Count > 0 ? $", seed {result.Methods.Seed}" : "";
        var estimates = new TextTable(["", .. Headings(result.Methods)]);
        foreach (Effect effect in result.Effects)
        {
            estimates.Add([effect.Name, .. Cells(effect)]);
        }

        SurvivalCounts? counts = result.SurvivalCounts;
        TextTable?[] tables = [result.Sample.TabulateArms(), counts?.Tabulate(), estimates];
        return new ResultText(
            TitleOf(result),
            [
                .. FactsOf(result.Methods, freedom + seed, result.Sample.Matching),
                .. counts?.Facts ?? [],
                .. result.OwnFacts,
            ],
            [.. tables.OfType<TextTable>()],
            result.Warnings);
    }

    public static string TitleOf(EffectResult result) => $"{result.Estimand.Abbreviation()}: {result.Methods.Effect}";

    public static (string Label, string Text)[] FactsOf(
        AnalysisMethods methods, string afterVariance = "", MatchSummary? matching = null)
    {
        (string Label, string? Text)[] facts =
        [
            .. methods.PropensityModels.Select(model => ("Propensity", (string?)model)),
            .. methods.PrognosticModels.Select(model => ("Prognostic", (string?)model)),
            ("Adjustment", methods.Adjustment),
            ("Matches", matching?.ToString()),
            ("Survey", methods.Survey),
            ("Variance", methods.Variance + afterVariance),
        ];
        return [.. facts.Where(fact => fact.Text is not null).Select(fact => (fact.Label, fact.Text!))];
    }

    /// <summary>The line that names and counts the event of some disjoint fits; none for other outcomes.</summary>
    public static (string Label, string Text)[] EventFacts(IEnumerable<EffectResult> fits) =>
        fits.Select(fit => fit.SurvivalCounts).OfType<SurvivalCounts>().ToArray() is [_, ..] counts
            ? [SurvivalCounts.EventFact(counts)]
            : [];

    /// <summary>The headings of an effect's <see cref="Cells"/>.</summary>
    public static string[] Headings(AnalysisMethods methods)
    {
        string level = Phrases.Percent(methods.ConfidenceLevel);
        string test = methods.Alternative == Alternative.TwoSided ? "p" : "one-sided p";
        return ["Estimate", "Std. error", $"{level} lower", $"{level} upper", test];
    }

    public static string[] Cells(Effect effect) =>
    [
        Phrases.Number(effect.Estimate),
        Phrases.Number(effect.StandardError),
        Phrases.Number(effect.Lower),
        Phrases.Number(effect.Upper),
        double.IsNaN(effect.PValue) ? "" : PValue(effect.PValue),
    ];

    public static string PValue(double value) => value < 0.001 ? "<0.001" : Phrases.Fixed(value, 3);

    public string ToText()
    {
        int width = Facts.Max(fact => fact.Label.Length) + 2;
        IEnumerable<string> facts = Facts.Select(fact => $"{fact.Label}:".PadRight(width) + fact.Text);
        return string.Join(
            "\n\n",
            [
                string.Join('\n', facts.Prepend(Title)),
                .. Tables.Select(table => table.ToText()),
                .. Warnings.Select(warning => $"Warning {warning}"),
            ]);
    }

    public string ToMarkdown() =>
        string.Join(
            "\n\n",
            [
                $"**{TextTable.EscapeMarkdown(Title)}**",
                string.Join('\n', Facts.Select(fact => $"- {fact.Label}: {TextTable.EscapeMarkdown(fact.Text)}")),
                .. Tables.Select(table => table.ToMarkdown()),
                .. Warnings.Select(warning => $"> Warning {TextTable.EscapeMarkdown(warning.ToString())}"),
            ]);
}
