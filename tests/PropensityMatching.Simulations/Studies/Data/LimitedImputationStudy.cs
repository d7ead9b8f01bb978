namespace PropensityMatching.Simulations;

/// <summary>What a limit on each column's predictors does to the pooled interval.</summary>
internal sealed class LimitedImputationStudy : DrawnStudy
{
    private static readonly DrawnFit FromAll = Imputed("imputed from all columns", imputation => imputation);

    public override string Name => "drawn-imputation";

    protected override string Title => "Imputation from fewer columns";

    protected override string Description => """
        The [drawn designs](drawn.md) that sample rows and have at least nine covariates. Each of the first three
        covariates misses about 15% of its values, more in the treated and where y is high. There are five imputations
        of five iterations. The effect is a difference in means, by weighting on main effects.
        """;

    protected override int Designs => 6000;

    protected override IEnumerable<DrawnFit> Fits =>
    [
        FromAll,
        Imputed("imputed from five columns", all => all.WithMaxPredictors(5, Scenario.Treatment, "y")) with
        {
            Yardstick = FromAll,
        },
    ];

    private static DrawnFit Imputed(string name, Func<Imputation, Imputation> limit) =>
        new(name, DrawnFit.IfScoreIsLinear, sample => Fit(sample, limit))
        {
            Where = design => design is { Sampling: SamplingKind.Rows, CovariateCount: >= 9 },
        };

    private static Verdict Fit(DrawnSample sample, Func<Imputation, Imputation> limit)
    {
        int seed = sample.Data.Numbers("time")[0].GetHashCode() & int.MaxValue;
        var draws = new Draws("gaps", seed);
        double middle = sample.Data.Numbers("y").Average();
        double Chance(StudyRow row) =>
            0.07 + (0.08 * row.Number(Scenario.Treatment)) + (row.Number("y") > middle ? 0.12 : 0);
        StudyData gappy = Rows.Numbered("x", 3).Aggregate(
            sample.Data,
            (data, name) => data.WithColumn(name, row => draws.Uniform() < Chance(row) ? null : row.Number(name)));

        IReadOnlyList<StudyData> completed = limit(Imputation.ChainedEquations(5).WithIterations(5))
            .WithSeed(seed)
            .WithMaxThreads(1)
            .Impute(gappy, [Scenario.Treatment, "y", .. Rows.Numbered("x", sample.Design.CovariateCount)]);
        PooledResult pooled = sample.Scored.WithAdjustment(Adjustment.Weighting()).MeanDifference("y")
            .FitImputed(completed);
        return new Verdict(Finding.Of(pooled.Effects[0], pooled.Warnings), sample.Truth.Mean(1) - sample.Truth.Mean(0));
    }
}
