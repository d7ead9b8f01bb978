using System.Text;

namespace PropensityMatching.Tests;

/// <summary>Options that are each tested elsewhere, used together.</summary>
public sealed class CombinedFeatureTests
{
    private static readonly StudyData Cohort = SimulatedCohort.Draw(rows: 300, seed: 1);
    private static readonly FollowUp Death = FollowUp.Of("time", "status");
    private static readonly Study Scored = Study.Of("treated").WithPropensity("x1 + x2");
    private static readonly Study Weighted = Scored.WithAdjustment(Adjustment.Weighting());

    [Fact]
    public void A_pooled_risk_has_log_log_limits_and_a_pooled_difference_symmetric_ones()
    {
        IReadOnlyList<Effect> pooled = Weighted.Risk(Death, 1).FitImputed([Cohort, Cohort]).Effects;

        Effect risk = pooled[3];
        double reach = Distributions.Quantile(0.975, risk.DegreesOfFreedom) * risk.StandardError;
        double survival = 1 - risk.Estimate;
        double power = Math.Exp(reach / (survival * Math.Log(survival)));
        risk.Lower.ShouldBeNear(1 - Math.Pow(survival, power));
        risk.Upper.ShouldBeNear(1 - Math.Pow(survival, 1 / power));
        (pooled[0].Lower + pooled[0].Upper).ShouldBeNear(2 * pooled[0].Estimate);
    }

    [Fact]
    public void A_pooled_risk_of_few_events_keeps_the_limits_from_the_counts()
    {
        RiskEstimator early = Weighted.Risk(Death, 0.005);

        Effect single = early.Fit(Cohort).Control[0];
        Effect pooled = early.FitImputed([Cohort, Cohort]).Effects[3];

        pooled.Lower.ShouldBeNear(single.Lower, 1e-3);
        pooled.Upper.ShouldBeNear(single.Upper, 1e-3);
    }

    [Fact]
    public void Pooled_rates_and_survival_times_have_limits_on_the_log_scale()
    {
        Effect[] arms =
        [
            .. Weighted.Rate(Death).FitImputed([Cohort, Cohort]).Effects.TakeLast(2),
            .. Weighted.SurvivalTime(Death).FitImputed([Cohort, Cohort]).Effects.TakeLast(2),
        ];

        arms.Select(arm => Math.Sqrt(arm.Lower * arm.Upper)).ShouldBeNear(arms.Select(arm => arm.Estimate));
        arms.Should().OnlyContain(arm => arm.Lower < arm.Estimate);
    }

    [Fact]
    public void Pooling_without_a_variance_gives_risks_without_limits() =>
        Weighted.Risk(Death, 1).WithVariance(VarianceMethod.None()).FitImputed([Cohort, Cohort]).Effects
            .Should().OnlyContain(effect => effect.Estimate != 0 && double.IsNaN(effect.Lower));

    [Fact]
    public void A_percentile_interval_is_not_pooled() =>
        Weighted.MeanDifference("y").WithVariance(VarianceMethod.Bootstrap(50).WithPercentileInterval())
            .Invoking(estimator => estimator.FitImputed([Cohort, Cohort]))
            .Should().Throw<InvalidOperationException>().WithMessage("*percentile*WithWaldInterval*");

    [Fact]
    public void A_statistic_is_called_by_one_completed_data_set_at_a_time()
    {
        int calling = 0;
        int overlaps = 0;
        double FirstWeight(ReadOnlySpan<double> weights)
        {
            Interlocked.Add(ref overlaps, Interlocked.Increment(ref calling) - 1);
            Thread.Sleep(1);
            Interlocked.Decrement(ref calling);
            return weights[0];
        }

        Weighted.WithMaxThreads(4).Statistic(FirstWeight).WithVariance(VarianceMethod.Bootstrap(30))
            .FitImputed([Cohort, Cohort, Cohort, Cohort]);

        overlaps.Should().Be(0);
    }

    [Fact]
    public void An_imputation_without_the_entry_the_weight_or_a_matched_column_is_warned_of()
    {
        StudyData gappy = Cohort
            .WithColumn("x2", row => row.Index % 9 == 0 ? null : row.Number("x2"))
            .WithColumn("entry", row => row.Number("time") / 100)
            .WithColumn("sex", row => row.Index % 2);
        IReadOnlyList<StudyData> completed =
            Imputation.ChainedEquations(2).WithFollowUp(Death).Impute(gappy, "treated", "x1", "x2");

        Scored.WithAdjustment(Adjustment.GreedyPairs().WithExact("sex").WithCovariateCaliper("x3", 2))
            .WithSurvey(SurveyDesign.Of("weight"))
            .HazardRatio(Death.WithEntry("entry"))
            .FitImputed(completed).Warnings
            .Should().ContainSingle(warning => warning.Code == WarningCode.ImputationOmitsColumn)
            .Which.Message.Should().ContainAll("'entry'", "'weight'", "'sex'", "'x3'");
    }

    [Fact]
    public void An_unnamed_cause_stops_subgroups_even_where_no_row_is_censored()
    {
        StudyData data = Cohort
            .WithColumn("sex", row => row.Index % 2)
            .WithColumn("cause", row => row.Number("status") == 1 ? 1 : 2 * row.Number("sex"));

        Weighted.Risk(FollowUp.Of("time", "cause").WithEvent(1), 1)
            .Invoking(estimator => estimator.FitSubgroups(data, by: "sex"))
            .Should().Throw<StudyDataException>().WithMessage("*Only one value can be censoring*");
    }

    [Fact]
    public void A_status_whose_labels_are_other_numerals_is_refused_and_the_remedy_works()
    {
        StudyData data = Labelled("status", "0", "1");
        RiskEstimator risk = Weighted.Risk(Death.WithEvent(1), 1);

        risk.Invoking(estimator => estimator.Fit(data))
            .Should().Throw<StudyDataException>().WithMessage("*1 could be the label of code 2*labelled '0'*");
        risk.Fit(data.WithColumn("status", data.Texts("status"))).Effects.Should().Equal(risk.Fit(Cohort).Effects);
    }

    [Fact]
    public void A_treatment_whose_labels_are_other_numerals_is_refused() =>
        Weighted.WithTreatedValue(1).Invoking(study => study.Adjust(Labelled("treated", "0", "1")))
            .Should().Throw<StudyDataException>().WithMessage("*1 could be the label of code 2*");

    [Fact]
    public void A_labelled_status_is_named_by_its_code_or_its_label()
    {
        StudyData data = Labelled("status", "Alive", "Dead");
        IReadOnlyList<Effect> expected = Weighted.Risk(Death, 1).Fit(Cohort).Effects;

        Weighted.Risk(Death.WithEvent(2), 1).Fit(data).Effects.Should().Equal(expected);
        Weighted.Risk(Death.WithEvent("Dead"), 1).Fit(data).Effects.Should().Equal(expected);
    }

    [Fact]
    public void The_mean_of_a_labelled_yes_and_no_says_which_codes_it_took() =>
        Weighted.MeanDifference("status").Fit(Labelled("status", "Yes", "No")).Warnings
            .Should().ContainSingle(warning => warning.Code == WarningCode.SuspectValues)
            .Which.Message.Should().Contain("1 is 'Yes' and 2 is 'No'");

    [Fact]
    public void An_error_names_a_row_once_whatever_its_frequency()
    {
        StudyData data = Cohort
            .WithColumn("n", _ => 3)
            .WithColumn("y", row => row.Index is 4 or 7 ? null : row.Number("y"));

        Weighted.WithFrequencyWeights("n").MeanDifference("y").Invoking(estimator => estimator.Fit(data))
            .Should().Throw<StudyDataException>().Which.Rows.Should().Equal(4, 7);
    }

    [Fact]
    public void A_table_with_codes_can_be_written()
    {
        StudyData claims = StudyData.Empty.WithColumn("id", new[] { 1, 1, 3 }).WithColumn("code", ["I10", "E11", "=X"]);
        StudyData data = StudyData.Empty.WithColumn("id", new[] { 1, 2, 3 }).WithCodes("dx", claims, "id", "code");
        using var file = new MemoryStream();

        data.WriteCsv(file);

        Encoding.UTF8.GetString(file.ToArray()).Should().Be("id,dx\n1,\"E11;I10\"\n2,NA\n3,'=X\n");
    }

    [Fact]
    public void The_advice_on_drop_out_changes_an_adjustment_that_would_refuse_it()
    {
        var random = new RandomStream(1, stream: 0);
        StudyData data = Cohort
            .WithColumn("left", row => -3 * Math.Log(1 - random.NextUniform()) / Math.Exp(1.5 * row.Number("x3")))
            .WithColumn("status", row => row.Number("left") < row.Number("time") ? 0 : row.Number("status"))
            .WithColumn("time", row => Math.Min(row.Number("left"), row.Number("time")));
        string AdviceOf(Study study) =>
            study.Risk(Death, 0.5).Fit(data).Warnings.First(found => found.Code == WarningCode.InformativeCensoring)
                .Message;

        AdviceOf(Weighted.WithPropensity("x1 + x2 + x3")).Should().EndWith("FollowUp.WithCensoring.");
        AdviceOf(Study.Of("treated").WithAdjustment(Adjustment.OutcomeRegression("x1 + x2 + x3")))
            .Should().Contain("adjust by weighting");
    }

    // A 0/1 column as Stata holds a factor: coded 1 and 2, with a label for each.
    private static StudyData Labelled(string name, params string[] labels)
    {
        int[] levels = [.. Cohort.Numbers(name).Select(value => (int)value)];
        double[] codes = Array.ConvertAll(levels, level => level + 1.0);
        return Cohort.With(new NumericColumn(name, codes, new(name, levels, labels), NumberKind.Labelled));
    }
}
