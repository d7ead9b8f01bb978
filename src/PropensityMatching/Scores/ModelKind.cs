namespace PropensityMatching;

/// <summary>The kinds of score model, named as their factories are.</summary>
internal enum ModelKind
{
    Known,
    Logistic,
    Probit,
    Linear,
    LogLinear,
    Cox,

    /// <summary>Any that has a <see cref="Learning"/>.</summary>
    Learned,
}

internal static class ModelKinds
{
    public static BinaryFamily Family(this ModelKind kind) =>
        kind == ModelKind.Probit ? BinaryFamily.Probit : BinaryFamily.Logistic;

    public static string RegressionName(this ModelKind kind) =>
        kind switch
        {
            ModelKind.Cox => "Cox regression",
            ModelKind.LogLinear => "log-linear regression",
            _ => $"{kind.ToString().ToLowerInvariant()} regression",
        };
}
