namespace PropensityMatching;

/// <summary>A study or an estimator in words, with a line for each thing that it states.</summary>
internal static class SettingsText
{
    public static string Of(StudySettings study) => Align(Facts(study));

    public static string Of(EstimatorSettings settings, string effect)
    {
        VarianceMethod? variance = settings.Variance ?? settings.Combination.Default;
        string side = settings.Alternative == Alternative.TwoSided
            ? "two-sided"
            : $"one-sided ({settings.Alternative.ToString().ToLowerInvariant()})";
        return Align(
        [
            new("Effect", effect),
            .. Facts(settings.Study),
                .. settings.Regression is null ? [] : (Fact[])[new("Regression", $"{settings.Regression}")],
            new("Variance", variance?.ToString() ?? "must be stated"),
            new("Intervals", $"{Phrases.Percent(settings.ConfidenceLevel)}, {side}"),
        ]);
    }

    public static string Align(IReadOnlyList<Fact> facts)
    {
        int width = facts.Max(fact => fact.Label.Length) + 2;
        return string.Join('\n', facts.Select(fact => $"{fact.Label}:".PadRight(width) + fact.Text));
    }

    /// <summary>Every setting that can change a result.</summary>
    public static List<Fact> Facts(StudySettings study)
    {
        List<Fact> facts = [];
        void Add(string label, string? text)
        {
            if (text is not null)
            {
                facts.Add(new Fact(label, text));
            }
        }

        Add("Treatment", study.TreatedValue is string value ? $"{study.Treatment} = {value}" : study.Treatment);
        Add("Estimand", study.Estimand.Abbreviation());
        Array.ForEach(study.Propensity, model => Add("Propensity", model.ToString()));
        Array.ForEach(study.Prognostic, model => Add("Prognostic", model.ToString()));
        Add("Adjustment", study.Adjustment + study.DescribeRowWeights());
        Add("Survey", study.StatedSurvey?.ToString());
        Add("Persons", study.Persons);
        Add("Balance", study.BalanceFormula?.Text);
        Add("Missing", MissingPolicies(study));
        Add("Seed", Phrases.Exact(study.Seed));
        return facts;
    }

    private static string MissingPolicies(StudySettings study) =>
        study.MissingValues
        + string.Concat(study.MissingValuesByColumn.Select(stated => $"; {stated.Policy} for {stated.Column}"));

    /// <summary>One line of a description.</summary>
    internal sealed record Fact(string Label, string Text);
}
