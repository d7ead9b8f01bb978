namespace PropensityMatching.Tests;

/// <summary>
/// Programs 12.2, 12.7 and 13.3 of Hernán and Robins, Causal Inference: What If. The data is not distributed with the
/// project: set NHEFS_CSV to the path of the book's nhefs.csv.
/// </summary>
public class NhefsTests
{
    private const string Covariates = "sex + race + age + I(age^2) + factor(education) + smokeintensity "
        + "+ I(smokeintensity^2) + smokeyrs + I(smokeyrs^2) + factor(exercise) + factor(active) + wt71 + I(wt71^2)";

    private static readonly string? File = Environment.GetEnvironmentVariable("NHEFS_CSV");

    [NeedsNhefs]
    public void The_books_effects_of_quitting_are_reproduced()
    {
        StudyData nhefs = StudyData.ReadCsv(File!);
        double Effect(Study study) => study.MeanDifference("wt82_71").Fit(nhefs).Difference.Estimate;
        Study weighted = Study.Of("qsmk").WithPropensity(Covariates).WithAdjustment(Adjustment.Weighting());
        Study regressed = Study.Of("qsmk")
            .WithAdjustment(Adjustment.OutcomeRegression($"{Covariates} + qsmk:smokeintensity"));

        Effect(weighted.WithMissingValues(MissingValues.DropRows)).ShouldBeNear(3.440535);
        Effect(weighted.WithAttrition($"qsmk + {Covariates}")).ShouldBeNear(3.496493);
        Effect(regressed.WithMissingValues(MissingValues.DropRows)).ShouldBeNear(3.517374);
    }

    private sealed class NeedsNhefsAttribute : FactAttribute
    {
        public NeedsNhefsAttribute() => Skip = File is null ? "NHEFS_CSV is not set." : null;
    }
}
