using System.Text.Json;

namespace PropensityMatching.Tests;

public class AugmentedSurvivalTests
{
    private static readonly FollowUp Death = FollowUp.Of("dtime", "death");
    private static readonly FollowUp Followed = FollowUp.Of("time", "status");
    private static readonly FollowUp Progression = FollowUp.Of("time", "cause").WithCompetingEvents(2);
    private static readonly StudyData Mgus = StudyData.ReadCsv(Repository.PathOf("data/mgus2.csv"));
    private static readonly Adjustment AsInR = Adjustment.AugmentedWeighting().WithoutNormalization();

    private static readonly Study Men = Study.Of("sex").WithTreatedValue("M").WithPropensity("age + dxyr");

    private static readonly Study Hormone = Study.Of("hormon")
        .WithPropensity("age + nodes + meno")
        .WithPrognostic(PrognosticModel.Cox(Death, "age + nodes + meno"))
        .WithAdjustment(AsInR);

    // R 4.2.2, riskRegression 2022.11.28, with a = factor(hormon) and Breslow's ties: ate(coxph(Surv(dtime, death) ~ a
    // + age + nodes + meno), glm(a ~ age + nodes + meno, binomial), coxph(Surv(dtime, death == 0) ~ strata(a) + a:age +
    // a:nodes), times = 1826, estimator = "AIPTW").
    [Fact]
    public void The_risks_are_those_of_R()
    {
        RiskResult result = Hormone.Risk(Death.WithCensoring("age + nodes"), 1826).Fit(PublicData.Rotterdam);

        ShouldAgree(result.Control[0], 0.253713, 0.00896385);
        ShouldAgree(result.Treated[0], 0.257239, 0.02896129);
        ShouldAgree(result.Differences[0], 0.00352574, 0.0300929);
    }

    // The same with CSC(Hist(time, cause) ~ a + age + dxyr), and censoring on strata(a) + a:age. The ties of whole
    // months are broken first, by time - (1:nrow) / 2000.
    [Fact]
    public void So_are_the_incidences_among_competing_events()
    {
        RiskResult result = Men.WithPrognostic(PrognosticModel.Cox(Progression, "age + dxyr")).WithAdjustment(AsInR)
            .Risk(Progression.WithCensoring("age"), 240)
            .Fit(Mgus.Change("time", (time, row) => time - ((row + 1) / 2000.0)));

        ShouldAgree(result.Control[0], 0.1040617, 0.01494369);
        ShouldAgree(result.Treated[0], 0.0923466, 0.01314305);
        ShouldAgree(result.Differences[0], -0.0117150, 0.0196471);
    }

    [Fact]
    public void The_curves_are_the_augmented_ones_and_the_restricted_mean_is_their_area()
    {
        RestrictedMeanResult mean = Hormone.RestrictedMean(Death, 1826).Fit(PublicData.Rotterdam);
        Effect risk = Hormone.Risk(Death, 1826).Fit(PublicData.Rotterdam).Treated[0];
        SurvivalCurve curve = mean.Curves.Treated;

        curve.At(1826).Risk.ShouldBeNear(risk.Estimate, 1e-9);
        curve.At(1826).StandardError.ShouldBeNear(risk.StandardError, 0.05);
        Enumerable.Range(0, 1826).Sum(day => curve.At(day).Survival).ShouldBeNear(mean.Treated.Estimate, 1e-4);
    }

    // Without an effect, the treated at high risk drop out.
    [Fact]
    public void A_right_outcome_model_allows_for_drop_out_and_a_wrong_one_gives_advice_that_works()
    {
        StudyData data = Draw(6000, hazard: x => 0.15 * Math.Exp(x), dropOut: x => 0.4 * Math.Exp(x));
        RiskResult Fit(string outcome, FollowUp followUp) => Study.Of("a").WithPropensity("x")
            .WithPrognostic(PrognosticModel.Cox(Followed, outcome))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .Risk(followUp, 2)
            .Fit(data);

        RiskResult right = Fit("x", Followed);
        RiskResult wrong = Fit("z", Followed);

        ShouldCoverZero(right.Differences[0]);
        right.Warnings.Should().NotContain(warning => warning.Code == WarningCode.InformativeCensoring);
        wrong.Differences[0].Upper.Should().BeNegative();
        wrong.Warnings.ShouldWarn(WarningCode.InformativeCensoring, "*FollowUp.WithCensoring.");
        ShouldCoverZero(Fit("z", Followed.WithCensoring("x")).Differences[0]);
    }

    // The advice of PoorOverlap and ConcentratedWeights, of NonProportionalHazards, and of InformativeCensoring.
    [Fact]
    public void Every_remedy_that_a_survival_warning_names_is_served()
    {
        Study augmented = Men.WithPrognostic(PrognosticModel.Cox(Progression, "age"));
        Study[] remedies =
        [
            augmented.WithAdjustment(Adjustment.AugmentedWeighting()).WithEstimand(Estimand.Ato),
            augmented.WithAdjustment(Adjustment.AugmentedWeighting().WithTrimming(0.4)),
        ];
        foreach (Study study in remedies)
        {
            foreach (FollowUp followUp in new[] { Progression, Progression.WithCensoring("age") })
            {
                ShouldCoverZero(study.Risk(followUp, 120).Fit(Mgus).Differences[0]);
                ShouldCoverZero(study.RestrictedMean(followUp, 120).Fit(Mgus).Difference);
                ShouldCoverZero(study.HazardRatio(followUp).Fit(Mgus).LogHazardRatio);
            }
        }
    }

    [Fact]
    public void The_advice_on_tied_times_and_on_a_changing_ratio_is_served()
    {
        StudyData drawn = Draw(3000, hazard: x => Math.Exp(x), dropOut: _ => 0.1);
        StudyData data =
            drawn.Change("time", (time, row) => Math.Ceiling(2 * time * (1 + (3 * drawn.Numbers("a")[row]))));
        Study study = Study.Of("a").WithPropensity("x")
            .WithPrognostic(PrognosticModel.Cox(Followed, "x"))
            .WithAdjustment(Adjustment.AugmentedWeighting());

        IReadOnlyList<StudyWarning> warnings = study.HazardRatio(Followed).Fit(data).Warnings;

        warnings.ShouldWarn(WarningCode.TiedTimes, "*Use weighting with CoxTies.Efron, or compare risks.");
        warnings.ShouldWarn(WarningCode.NonProportionalHazards, "*Study.RestrictedMean*");
        study.WithAdjustment(Adjustment.Weighting()).HazardRatio(Followed).WithTies(CoxTies.Efron).Fit(data)
            .HazardRatio.Upper.Should().BeLessThan(1);
        study.Risk(Followed, 4).Fit(data).Differences[0].Upper.Should().BeNegative();
        study.RestrictedMean(Followed, 4).Fit(data).Difference.Lower.Should().BePositive();
    }

    // The score is given wrongly, as one half, so only the outcome's model can remove the confounding by |x|.
    [Fact]
    public void A_flexible_model_finds_a_form_that_a_Cox_model_misses()
    {
        StudyData data = Draw(
            3000, hazard: x => 0.1 * Math.Exp(1.5 * Math.Abs(x)), dropOut: _ => 0.1, logit: x => Math.Abs(x) - 0.8);
        Effect Fit(PrognosticModel model) => Study.Of("a").WithPropensity(PropensityModel.Known("half"))
            .WithPrognostic(model)
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .Risk(Followed, 2)
            .Fit(data)
            .Differences[0];

        Fit(PrognosticModel.Cox(Followed, "x + z")).Lower.Should().BeGreaterThan(0.05);
        ShouldCoverZero(Fit(PrognosticModel.Flexible(Followed, "x", "z")));
        ShouldCoverZero(Fit(PrognosticModel.Lasso(Followed, "x + z + abs(x) + abs(z)")));
    }

    [Fact]
    public void A_learned_hazard_is_a_value_that_keeps_its_follow_up()
    {
        Study study = Men.WithPrognostic(
            PrognosticModel.Flexible(Progression, "age").WithFolds(3),
            PrognosticModel.Lasso(Progression, "age + dxyr").WithPenalty(0.01));

        JsonSerializer.Deserialize<Study>(JsonSerializer.Serialize(study)).Should().Be(study);
        study.WithAdjustment(Adjustment.DoubleScore(3)).Risk(Progression, 120).Fit(Mgus)
            .Methods.PrognosticModels.Should().OnlyContain(model => model.Contains("competing with cause = 2"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Among_three_arms_an_arm_has_the_same_risk_in_every_pair(bool isLearned)
    {
        const string Covariates = "age + sex + extent";
        ArmsResult<RiskResult> arms = Study.Of("rx").WithPropensity(Covariates)
            .WithPrognostic(
                isLearned ? PrognosticModel.Lasso(Followed, Covariates) : PrognosticModel.Cox(Followed, Covariates))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .Risk(Followed.WithCensoring("age"), 1826)
            .FitArms(StudyData.ReadCsv(Repository.PathOf("data/colon.csv")), reference: "Obs");
        Effect first = arms.Between("Lev", "Obs").Treated[0];
        Effect second = arms.Between("Lev+5FU", "Lev").Control[0];

        new[] { first.Estimate, first.StandardError }.ShouldBeNear([second.Estimate, second.StandardError], 1e-5);
    }

    // R 4.2.2: cmprsk::cuminc(time, cause, sex)$Tests gives 0.2744 for progression, and 0.00064 for death.
    [Fact]
    public void Without_weights_the_test_of_equal_curves_is_near_Grays()
    {
        double PValue(FollowUp followUp) =>
            Men.WithAdjustment(Adjustment.None()).Risk(followUp, 120).Fit(Mgus).Curves.EqualityPValue;

        PValue(Progression).ShouldBeNear(0.274422, 0.02);
        Math.Log(PValue(FollowUp.Of("time", "cause").WithEvent(2).WithCompetingEvents(1)))
            .ShouldBeNear(Math.Log(0.000641591), 0.05);
    }

    [Fact]
    public void The_test_of_equal_curves_agrees_with_the_marginal_hazard_ratio()
    {
        Hormone.Risk(Death, 1826).Fit(PublicData.Rotterdam).Curves.EqualityPValue
            .ShouldBeNear(Hormone.HazardRatio(Death).Fit(PublicData.Rotterdam).HazardRatio.PValue);
        Study.Of("a").WithAdjustment(Adjustment.None()).Rate(FollowUp.Of("time", "y")).Fit(FewEventsTests.Trial(30, 0))
            .Curves.EqualityPValue.Should().BeLessThan(1e-5);
    }

    private static void ShouldAgree(Effect effect, double estimate, double error)
    {
        effect.Estimate.Should().BeApproximately(estimate, error / 20);
        effect.StandardError.ShouldBeNear(error, 0.03);
    }

    private static void ShouldCoverZero(Effect effect) =>
        Math.Abs(effect.Estimate).Should().BeLessThan(3 * effect.StandardError);

    private static StudyData Draw(
        int rows, Func<double, double> hazard, Func<double, double> dropOut, Func<double, double>? logit = null)
    {
        var random = new RandomStream(seed: 1, stream: 0);
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];
        double Wait(double rate) => -Math.Log(1 - random.NextUniform()) / rate;
        double[] x = Column(_ => random.NextNormal());
        double[] treated =
            Column(row => random.NextUniform() < 1 / (1 + Math.Exp(-(logit?.Invoke(x[row]) ?? x[row] / 2))) ? 1 : 0);
        double[] failure = Column(row => Wait(hazard(x[row])));
        double[] censoring = Column(row => Math.Min(3, Wait(treated[row] == 1 ? dropOut(x[row]) : 0.1)));
        return StudyData.Empty
            .WithColumn("x", x)
            .WithColumn("z", Column(_ => random.NextNormal()))
            .WithColumn("half", Column(_ => 0.5))
            .WithColumn("a", treated)
            .WithColumn("time", Column(row => Math.Min(failure[row], censoring[row])))
            .WithColumn("status", Column(row => failure[row] <= censoring[row] ? 1 : 0));
    }
}
