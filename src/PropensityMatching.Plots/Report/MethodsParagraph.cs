namespace PropensityMatching;

/// <summary>A draft of a paper's methods paragraph, which claims only what the result records.</summary>
internal static class MethodsParagraph
{
    public static string Of(EffectResult result)
    {
        (AnalysisMethods methods, AdjustedSample sample) = (result.Methods, result.Sample);
        string?[] sentences =
        [
            $"We compared {sample.Treatment} = {sample.Treated.Value} with {sample.Treatment} = {sample.Control.Value} "
                + $"in {Population(result)} ({Display.Acronym(result.Estimand)}), using the {methods.Effect}.",
            Models("propensity", methods.PropensityModels),
            Models("prognostic", methods.PrognosticModels),
            $"The adjustment for confounding was: {methods.Adjustment}.",
            methods.Survey is null ? null : $"The analysis followed the survey design ({methods.Survey}).",
            $"Of {Display.Count(sample.RowCount)} observations, {Display.Count(sample.Treated.UsedRowCount)} treated "
                + $"and {Display.Count(sample.Control.UsedRowCount)} controls had weight in the estimate.",
            Balance(sample.Balance),
            double.IsNaN(result.Effects[0].StandardError)
                ? "No variance was estimated."
                : $"The variance method for the {Display.Level(methods)} confidence intervals was: {methods.Variance}.",
            methods.References.Count == 0 ? null : $"These methods follow {Citations(methods.References.Count)}.",
            $"We used PropensityMatching {methods.Version} for .NET, with seed {Display.Plain(methods.Seed)}.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string Population(EffectResult result) => result.Estimand switch
    {
        Estimand.Att => "the treated population",
        Estimand.Atc => "the control population",
        Estimand.Ato => "the overlap population",
        _ => "the whole population",
    } + (result.Warnings.Any(warning => warning.Code is WarningCode.EstimandChanged or WarningCode.StratumLacksArm)
        ? ", less those left unmatched or trimmed"
        : "");

    private static string? Models(string score, IReadOnlyList<string> models) => models.Count == 0
        ? null
        : $"The {score} {(models.Count == 1 ? "score" : "scores")} came from {string.Join("; and from ", models)}.";

    private static string? Balance(BalanceTable table)
    {
        // Math.Max, unlike Enumerable.Max, does not pass over a difference that is undefined.
        string Largest(Func<CovariateBalance, BalanceMeasures> stage) => Display.Fixed(
            table.Covariates.Select(covariate => Math.Abs(stage(covariate).StandardizedDifference)).Aggregate(Math.Max),
            decimals: 3);
        return table.Covariates.Count == 0
            ? null
            : $"The largest absolute standardized mean difference was {Largest(covariate => covariate.Before)} before "
                + $"adjustment and {Largest(covariate => covariate.After)} after.";
    }

    private static string Citations(int count) =>
        count == 1 ? "reference [1]" : $"references [1–{Display.Count(count)}]";
}
