namespace PropensityMatching.Tests;

/// <summary>
/// Bounds after weighting, balancing and matching with replacement. R's values are from references.R.
/// </summary>
public class MarginalBoundsTests
{
    private static readonly StudyData Cohort = SimulatedCohort.Draw(400, seed: 3);
    private static readonly FollowUp Death = FollowUp.Of("time", "status");
    private static readonly Study Scored = Study.Of("treated").WithPropensity("x1 + x2");
    private static readonly Study Weighted = Scored.WithAdjustment(Adjustment.Weighting());
    private static readonly Study Training = PublicData.Training.WithAdjustment(Adjustment.Weighting());

    private static readonly Dictionary<string, Study> Studies = new()
    {
        ["weighting"] = Weighted,
        ["overlap"] = Weighted.WithEstimand(Estimand.Ato),
        ["stabilized"] = Scored.WithAdjustment(Adjustment.Weighting().WithStabilization()),
        ["survey"] = Weighted.WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster")),
        ["balancing"] = Study.Of("treated").WithAdjustment(Adjustment.EntropyBalancing("x1 + x2")),
        ["matching"] = Scored,
        ["double score"] = Scored.WithPrognostic(PrognosticModel.Linear("y", "x3 + x4"))
            .WithAdjustment(Adjustment.DoubleScore(2)),
    };

    public static TheoryData<string> Names => [.. Studies.Keys];

    [Theory]
    [InlineData(Estimand.Att, -990.37206897, 3055.60317041)]
    [InlineData(Estimand.Ate, -1762.7017376, 2385.0414046)]
    public void The_range_of_a_mean_is_that_of_every_cut_in_R(Estimand estimand, double least, double greatest)
    {
        HiddenBiasBounds bounds =
            Training.WithEstimand(estimand).MeanDifference("re78").Fit(PublicData.Lalonde).HiddenBias().At(1.5);

        bounds.Least.ShouldBeNear(least);
        bounds.Greatest.ShouldBeNear(greatest);
    }

    [Fact]
    public void The_yardstick_is_the_shift_in_log_odds_that_R_finds()
    {
        IReadOnlyList<CovariateStrength> all =
            Training.MeanDifference("re78").Fit(PublicData.Lalonde).HiddenBias().Yardstick();

        all.Should().HaveCount(7);
        all[0].Name.Should().Be("race");
        all.Single(each => each.Name == "age").Gamma.ShouldBeNear(1.6056366545);
        all.Single(each => each.Name == "age").TypicalGamma.ShouldBeNear(1.1469062485);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_bounds_start_at_the_result_and_widen(string name)
    {
        Study study = Studies[name];
        EffectResult[] results =
        [
            study.MeanDifference("y").Fit(Cohort),
            study.Risk(Death, 1).Fit(Cohort),
            study.RestrictedMean(Death, 1).Fit(Cohort),
        ];
        foreach (EffectResult result in results)
        {
            foreach (Effect effect in result.Effects.Where(effect => !double.IsNaN(effect.PValue)))
            {
                HiddenBiasAnalysis bias = result.HiddenBias(effect);
                HiddenBiasBounds none = bias.At(1);
                (none.Least, none.Greatest, none.Lower, none.Upper, none.PValue).Should()
                    .Be((effect.Estimate, effect.Estimate, effect.Lower, effect.Upper, effect.PValue));

                HiddenBiasBounds little = bias.At(1 + 1e-9);
                little.Least.ShouldBeNear(effect.Estimate, 1e-5);
                little.Lower.ShouldBeNear(effect.Lower, 1e-5);
                little.Upper.ShouldBeNear(effect.Upper, 1e-5);
                HiddenBiasBounds some = bias.At(1.5);
                new[] { some.Lower, some.Least, effect.Estimate, some.Greatest, some.Upper }.Should()
                    .BeInAscendingOrder().And.OnlyHaveUniqueItems();
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_range_is_that_of_every_choice_of_odds(int seed)
    {
        const double Gamma = 2;
        StudyData data = SimulatedCohort.Draw(18, seed).Change("treated", (_, row) => row % 2);
        Study study = Study.Of("treated").WithPropensity("x1").WithAdjustment(Adjustment.Weighting());
        IReadOnlyList<double> weights = study.Adjust(data).Weights;
        IReadOnlyList<double> times = data.Numbers("time");
        IReadOnlyList<double> status = data.Numbers("status");
        IReadOnlyList<double> outcomes = data.Numbers("y");
        double tau = times.Order().ElementAt(8);

        (double Survival, double Area) Curve(int[] rows, Func<int, double> weightOf)
        {
            (double survival, double area) = (1, tau);
            foreach (int row in rows.Where(row => status[row] == 1 && times[row] <= tau).OrderBy(row => times[row]))
            {
                double fall = survival * weightOf(row) / rows.Where(other => times[other] >= times[row]).Sum(weightOf);
                (survival, area) = (survival - fall, area - (fall * (tau - times[row])));
            }

            return (survival, area);
        }

        double Median(int[] rows, Func<int, double> weightOf) => rows.Select(row => outcomes[row]).Order()
            .First(value => rows.Where(row => outcomes[row] <= value).Sum(weightOf) >= rows.Sum(weightOf) / 2);

        void Compare(EffectResult result, Func<int[], Func<int, double>, double> valueOf)
        {
            double[] Every(int arm) =>
            [
                .. Enumerable.Range(0, 1 << 9).Select(choice => valueOf(
                    [.. Enumerable.Range(0, 9).Select(place => (2 * place) + arm)],
                    row => 1 + ((weights[row] - 1) * (((choice >> (row / 2)) & 1) == 1 ? Gamma : 1 / Gamma)))),
            ];
            (double[] treated, double[] control) = (Every(1), Every(0));
            HiddenBiasBounds bounds = result.HiddenBias().At(Gamma);
            bounds.Least.Should().BeApproximately(treated.Min() - control.Max(), 1e-9);
            bounds.Greatest.Should().BeApproximately(treated.Max() - control.Min(), 1e-9);
        }

        VarianceMethod none = VarianceMethod.None();
        Compare(study.Risk(Death, tau).WithVariance(none).Fit(data), (rows, of) => 1 - Curve(rows, of).Survival);
        Compare(study.RestrictedMean(Death, tau).WithVariance(none).Fit(data), (rows, of) => Curve(rows, of).Area);
        Compare(study.QuantileDifference("y", 0.5).WithVariance(none).Fit(data), Median);
    }

    [Theory]
    [InlineData("weighting")]
    [InlineData("overlap")]
    [InlineData("stabilized")]
    [InlineData("balancing")]
    public void A_limit_has_the_error_that_numerical_derivatives_give(string name)
    {
        const int Rows = 60;
        const double Step = 1e-6;
        StudyData data = SimulatedCohort.Draw(Rows, seed: 5);
        MeanDifferenceEstimator estimator = Studies[name].WithSurvey(SurveyDesign.Of("weight")).MeanDifference("y")
            .WithVariance(VarianceMethod.Linearization());
        HiddenBiasBounds Raising(int raised, double by) => estimator
            .Fit(data.Change("weight", (weight, row) => row == raised ? weight * (1 + by) : weight))
            .HiddenBias().At(1.5);

        HiddenBiasBounds bounds = Raising(0, 0);
        double squares = Enumerable.Range(0, Rows)
            .Sum(row => Math.Pow((Raising(row, Step).Least - bounds.Least) / Step, 2));

        (bounds.Least - bounds.Lower)
            .ShouldBeNear(Distributions.Quantile(0.975, Rows - 1) * Math.Sqrt(squares * Rows / (Rows - 1)), 1e-3);
    }

    [Fact]
    public void At_the_tipping_points_the_bounds_reach_no_effect()
    {
        MeanDifferenceResult result =
            Weighted.MeanDifference("y").Fit(Cohort.Change("y", (y, row) => y - (2 * Cohort.Numbers("treated")[row])));
        HiddenBiasAnalysis bias = result.HiddenBias();

        bias.At(bias.IntervalTippingPoint).Upper.Should().BeApproximately(0, 1e-4);
        bias.At(bias.IntervalTippingPoint).PValue.ShouldBeNear(0.05, 1e-3);
        bias.At(bias.EstimateTippingPoint).Greatest.Should().BeApproximately(0, 1e-4);
        bias.ToString().Should().Contain("marginal sensitivity model");
    }

    [Fact]
    public void Stabilizing_the_weights_changes_no_bound()
    {
        HiddenBiasBounds plain = Weighted.MeanDifference("y").Fit(Cohort).HiddenBias().At(2);
        HiddenBiasBounds stabilized = Studies["stabilized"].MeanDifference("y").Fit(Cohort).HiddenBias().At(2);

        stabilized.Least.ShouldBeNear(plain.Least);
        stabilized.Greatest.ShouldBeNear(plain.Greatest);
    }

    [Fact]
    public void Attrition_and_the_bootstrap_are_served()
    {
        StudyData gappy = Cohort.Change("y", (y, row) => row % 5 == 0 ? double.NaN : y);
        MeanDifferenceEstimator estimator = Weighted.WithAttrition("x1 + x3").MeanDifference("y");

        HiddenBiasBounds byFormula = estimator.Fit(gappy).HiddenBias().At(1.5);
        HiddenBiasBounds resampled =
            estimator.WithVariance(VarianceMethod.Bootstrap(400)).Fit(gappy).HiddenBias().At(1.5);

        resampled.Least.ShouldBeNear(byFormula.Least);

        // Three times the noise of 400 replicates.
        (resampled.Least - resampled.Lower).ShouldBeNear(byFormula.Least - byFormula.Lower, 0.11);
    }

    [Fact]
    public void Few_events_keep_their_allowance_and_counts_are_served()
    {
        StudyData data = FewEventsTests.Trial(treatedEvents: 20, controlEvents: 0);
        Study study = Study.Of("a").WithPropensity("x").WithAdjustment(Adjustment.Weighting());
        foreach (EffectResult result in new EffectResult[]
            { study.MeanDifference("y").Fit(data), study.CountRate("y", "time").Fit(data) })
        {
            HiddenBiasAnalysis bias = result.HiddenBias();

            bias.At(1 + 1e-9).Lower.ShouldBeNear(result.Effects[0].Lower, 1e-5);
            bias.At(1 + 1e-9).PValue.ShouldBeNear(result.Effects[0].PValue, 1e-4);
            bias.At(bias.IntervalTippingPoint).PValue.ShouldBeNear(0.05, 1e-3);
            bias.EstimateTippingPoint.Should().Be(double.PositiveInfinity, "no weights give the controls an event");
            result.Invoking(each => each.HiddenBias(each.Effects[1])).Should().Throw<InvalidOperationException>();
        }
    }

    [Fact]
    public void Late_entry_and_censoring_weights_have_bounds_that_widen()
    {
        StudyData data = StudyData.ReadCsv(Repository.PathOf("data/mgus2.csv"))
            .WithColumn("entry", row => Math.Floor(row.Number("time") * (row.Number("id") % 4) / 10))
            .WithColumn("dead", row => Math.Sign(row.Number("cause")));
        Study study = Study.Of("sex").WithTreatedValue("M").WithPropensity("age")
            .WithAdjustment(Adjustment.Weighting());
        var death = FollowUp.Of("time", "dead");
        foreach (FollowUp followUp in new[] { death.WithEntry("entry"), death.WithCensoring("age") })
        {
            RiskResult result = study.Risk(followUp, 200).Fit(data);
            HiddenBiasAnalysis bias = result.HiddenBias();

            bias.At(1 + 1e-9).Lower.ShouldBeNear(result.Effects[0].Lower, 1e-5);
            bias.At(1 + 1e-9).Upper.ShouldBeNear(result.Effects[0].Upper, 1e-5);
            new[] { 1.3, 1.65 }.Select(gamma => bias.At(gamma).Greatest).Should().BeInAscendingOrder();
        }
    }

    [Fact]
    public void Known_weights_and_exact_cells_have_the_bounds_of_the_same_weights_fitted()
    {
        StudyData data = Cohort.Change("x1", (x, _) => Math.Sign(x));
        Study fitted = Weighted.WithPropensity("x1");
        double Least(Study study) => study.MeanDifference("y").Fit(data).HiddenBias().At(2).Least;
        data = data.WithColumn("w", fitted.WithEstimand(Estimand.Att).Adjust(data).Weights);
        Study known = Study.Of("treated").WithAdjustment(Adjustment.KnownWeights("w"));

        Least(known.WithEstimand(Estimand.Att)).ShouldBeNear(Least(fitted.WithEstimand(Estimand.Att)));
        Least(known.WithAdjustment(Adjustment.CoarsenedExact("x1"))).ShouldBeNear(Least(fitted));
        known.Invoking(Least).Should().Throw<InvalidOperationException>().WithMessage("*known weights*");
    }

    [Fact]
    public void A_one_sided_result_has_one_limit()
    {
        HiddenBiasBounds bounds =
            Weighted.MeanDifference("y").WithAlternative(Alternative.Less).Fit(Cohort).HiddenBias().At(1.2);

        bounds.Lower.Should().Be(double.NegativeInfinity);
        bounds.Upper.ShouldBeNear(
            Weighted.MeanDifference("y").WithConfidenceLevel(0.9).Fit(Cohort).HiddenBias().At(1.2).Upper);
    }

    [Fact]
    public void What_has_no_bound_is_refused_by_name()
    {
        static void Refuses(EffectResult result, string words) =>
            result.Invoking(each => each.HiddenBias()).Should().Throw<InvalidOperationException>()
                .WithMessage($"*{words}*");

        Refuses(Weighted.HazardRatio(Death).Fit(Cohort), "hazard ratio");
        Refuses(
            Scored.WithAdjustment(Adjustment.OutcomeRegression("x1")).MeanDifference("y").Fit(Cohort),
            "OutcomeRegression");
        Refuses(
            Studies["survey"].WithAdjustment(Adjustment.GreedyPairs()).MeanDifference("y").Fit(Cohort), "clusters");
        MeanDifferenceResult mean = Weighted.MeanDifference("y").Fit(Cohort);
        mean.Invoking(each => each.HiddenBias(mean.Treated)).Should().Throw<ArgumentException>();
        mean.Invoking(each => each.HiddenBias().At(0.9)).Should().Throw<ArgumentOutOfRangeException>();
    }
}
