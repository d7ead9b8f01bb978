namespace PropensityMatching;

/// <summary>Lays a result out as text or Markdown.</summary>
internal static class ResultText
{
    public static string ToText(EffectResult result)
    {
        (string Label, string Text)[] facts = Facts(result);
        int width = facts.Max(fact => fact.Label.Length) + 2;
        return string.Join(
            "\n\n",
            [
                string.Join(
                    '\n',
                    [Title(result), .. facts.Select(fact => $"{fact.Label}:".PadRight(width) + fact.Text)]),
                result.Sample.TabulateArms().ToText(),
                Estimates(result).ToText(),
                .. result.Warnings.Select(warning => $"Warning {warning}"),
            ]);
    }

    public static string ToMarkdown(EffectResult result) =>
        string.Join(
            "\n\n",
            [
                $"**{TextTable.EscapeMarkdown(Title(result))}**",
                string.Join(
                    '\n',
                    Facts(result).Select(fact => $"- {fact.Label}: {TextTable.EscapeMarkdown(fact.Text)}")),
                result.Sample.TabulateArms().ToMarkdown(),
                Estimates(result).ToMarkdown(),
                .. result.Warnings.Select(warning => $"> Warning {TextTable.EscapeMarkdown(warning.ToString())}"),
            ]);

    private static string Title(EffectResult result) => $"{result.Estimand.Abbreviation()}: {result.Methods.Effect}";

    private static (string Label, string Text)[] Facts(EffectResult result)
    {
        AnalysisMethods methods = result.Methods;
        string freedom = double.IsFinite(result.DegreesOfFreedom)
            ? $", {Phrases.Exact(Math.Round(result.DegreesOfFreedom, 1))} degrees of freedom"
            : "";
        return
        [
            .. methods.PropensityModels.Select(model => ("Propensity", model)),
            .. methods.PrognosticModels.Select(model => ("Prognostic", model)),
            ("Adjustment", methods.Adjustment),
            .. methods.Survey is string survey ? [("Survey", survey)] : Array.Empty<(string, string)>(),
            ("Variance", methods.Variance + freedom + (result.Replicates.Count > 0 ? $", seed {methods.Seed}" : "")),
        ];
    }

    private static TextTable Estimates(EffectResult result)
    {
        string level = Phrases.Percent(result.Methods.ConfidenceLevel);
        string test = result.Methods.Alternative == Alternative.TwoSided ? "p" : "one-sided p";
        var table = new TextTable("", "Estimate", "Std. error", $"{level} lower", $"{level} upper", test);
        foreach (Effect effect in result.Effects)
        {
            table.Add(
                effect.Name,
                Phrases.Number(effect.Estimate),
                Phrases.Number(effect.StandardError),
                Phrases.Number(effect.Lower),
                Phrases.Number(effect.Upper),
                double.IsNaN(effect.PValue) ? ""
                    : effect.PValue < 0.001 ? "<0.001"
                    : Phrases.Fixed(effect.PValue, 3));
        }

        return table;
    }
}
