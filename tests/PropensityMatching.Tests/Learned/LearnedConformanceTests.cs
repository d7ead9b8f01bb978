namespace PropensityMatching.Tests;

/// <summary>What the conformance suite promises, for every adjustment and effect on learned scores.</summary>
public class LearnedConformanceTests
{
    private const string Covariates = "x1 + x2 + x3";

    private static readonly StudyData Data = SimulatedCohort.Draw(240, seed: 1, intercept: -0.4).WithReplicateWeights();

    public static TheoryData<bool> Kinds => [true, false];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_default_gives_an_interval_and_says_how_the_scores_entered(bool isFlexible)
    {
        foreach (Case valid in Defaults().Where(valid => valid.Estimand == valid.Adjustment.Traits.Estimands[0]))
        {
            EffectResult result = (valid with { Learn = study => Learned(study, isFlexible, valid) }).Fit(Data);

            bool isDoublyRobust = valid.Adjustment is AugmentedWeightingAdjustment or MultiplyRobustWeightingAdjustment
                || (valid.Adjustment is DoubleScoreAdjustment && !valid.Effect.Traits.IsSurvival);
            bool warns = result.Warnings.Any(warning => warning.Message.Contains("takes the learned score as known"));
            Assert.True(result.Effects[0] is { StandardError: > 0 and < 1e3 }, $"{valid}");
            Assert.True(warns != isDoublyRobust, $"{valid}");
            bool isCrossFitted = isDoublyRobust && !(isFlexible && valid.Effect.Traits.IsSurvival);
            Assert.EndsWith(isCrossFitted ? "cross-fitted scores" : "score as known", result.Methods.Variance);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Threads_and_row_order_change_nothing(bool isFlexible)
    {
        StudyData reversed = Data.ColumnNames.Aggregate(StudyData.Empty, (table, name) =>
            table.WithColumn(name, Data.Numbers(name).Reverse()));
        Study plain = Augmented(isFlexible);
        foreach (Study study in new[] { plain, plain.WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster")) })
        {
            MeanDifferenceResult serial = study.WithMaxThreads(1).MeanDifference("y").Fit(Data);

            study.WithMaxThreads(3).MeanDifference("y").Fit(Data).Effects.Should().Equal(serial.Effects);
            Figures(study, reversed).ShouldBeNear(Figures(study, Data));
            study.WithSeed(2).MeanDifference("y").Fit(Data).Difference.Should().NotBe(serial.Difference);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Units_change_nothing(bool isFlexible)
    {
        Study study = Augmented(isFlexible).WithSurvey(SurveyDesign.Of("weight"));
        StudyData rescaled = Data
            .Change("x1", (value, _) => 1e7 + (1e4 * value))
            .Change("x3", (value, _) => 1e-6 * value)
            .Change("weight", (weight, _) => 12345.6 * weight)
            .Change("y", (value, _) => 1e6 + (1000 * value));

        Figures(study, rescaled).Select(figure => figure / 1000).ShouldBeNear(Figures(study, Data), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Progress_rises_to_the_end_and_then_counts_replicates(bool isFlexible)
    {
        List<ReplicateProgress> reports = [];

        Augmented(isFlexible).MeanDifference("y").WithVariance(VarianceMethod.Bootstrap(20))
            .Fit(Data, new Listener(reports.Add));

        int[] learning = [.. reports.TakeWhile(report => report.IsLearning).Select(report => report.Completed)];
        learning.Should().BeInAscendingOrder().And.OnlyHaveUniqueItems().And.Contain([1, 50, 51]).And.EndWith(100);
        reports.Skip(learning.Length).Should().NotBeEmpty().And.NotContain(report => report.IsLearning);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Cancellation_stops_the_learning_at_once(bool isFlexible)
    {
        using var source = new CancellationTokenSource();
        int reports = 0;
        var listener = new Listener(_ =>
        {
            reports++;
            source.Cancel();
        });

        Assert.Throws<OperationCanceledException>(() => Augmented(isFlexible).Adjust(Data, listener, source.Token));
        reports.Should().Be(1);
    }

    private static IEnumerable<Case> Defaults() =>
        from adjustment in Case.Adjustments
        where adjustment.Traits.Propensity != ModelNeed.None
        from valid in Case.All(adjustment)
        where valid is { Rule: not null, Sampling: Sampling.NoSurvey or Sampling.Clusters }
        where valid.Variance.Name == valid.Combination.Default?.Name
        group valid by (adjustment, valid.Estimand, valid.Sampling, valid.Effect) into variants
        select variants.Last();

    // Two folds keep so many fits quick.
    private static Study Learned(Study study, bool isFlexible, Case valid)
    {
        study = study.WithPropensity(Propensity(isFlexible).WithFolds(2));
        return valid.Effect.Traits.IsSurvival ? study : study.WithPrognostic(Prognostic(isFlexible).WithFolds(2));
    }

    private static PropensityModel Propensity(bool isFlexible) =>
        isFlexible ? PropensityModel.Flexible(Covariates) : PropensityModel.Lasso(Covariates);

    private static PrognosticModel Prognostic(bool isFlexible) =>
        isFlexible ? PrognosticModel.Flexible("y", Covariates) : PrognosticModel.Lasso("y", Covariates);

    private static Study Augmented(bool isFlexible) => Study.Of("treated")
        .WithPropensity(Propensity(isFlexible))
        .WithPrognostic(Prognostic(isFlexible))
        .WithAdjustment(Adjustment.AugmentedWeighting());

    private static double[] Figures(Study study, StudyData data)
    {
        Effect effect = study.MeanDifference("y").Fit(data).Difference;
        return [effect.Estimate, effect.StandardError];
    }

    private sealed class Listener(Action<ReplicateProgress> listen) : IProgress<ReplicateProgress>
    {
        public void Report(ReplicateProgress value) => listen(value);
    }
}
