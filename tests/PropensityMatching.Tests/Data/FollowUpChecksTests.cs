namespace PropensityMatching.Tests;

public sealed class FollowUpChecksTests
{
    private static readonly Study OnSex = CaseFile.Weighting("sex");
    private static readonly Study OnAgeAndSex = CaseFile.Weighting("age + sex");
    private static readonly Study Unadjusted = Study.Of("a").WithAdjustment(Adjustment.None());
    private static readonly FollowUp Late = FollowUp.Of("t", "died").WithEntry("entry");
    private static readonly FollowUp ByAge = FollowUp.Of("aout", "died").WithEntry("ain");
    private static readonly FollowUp ByDates = FollowUp.Between("start", "end", "died", TimeUnit.Days);
    private static readonly FollowUp Closed = ByDates.WithClosingDate(new DateOnly(2021, 12, 31));
    private static readonly StudyData LateArm = CaseFile.Read("late-arm.csv");
    private static readonly StudyData AgeScale = CaseFile.Read("age-scale.csv");
    private static readonly StudyData BlankEnd = CaseFile.Read("blank-end.csv");

    [Fact]
    public void An_arm_that_enters_late_is_named_by_each_effect_that_reads_the_span()
    {
        EffectResult[] results =
        [
            OnSex.RestrictedMean(Late, 5).Fit(LateArm),
            OnSex.Risk(Late, 5).Fit(LateArm),
            OnSex.SurvivalTime(Late, 0.5).Fit(LateArm),
            OnSex.Rate(Late).Fit(LateArm),
        ];

        results.Should().AllSatisfy(result => result.Warnings.About(WarningCode.ThinRiskSet)
            .Should().Contain("The treated arm has nobody at risk before time 2.000"));
        OnSex.HazardRatio(Late).Fit(LateArm).Warnings.About(WarningCode.ThinRiskSet).Should().BeEmpty();
        KaplanMeier.Of(Late).WithGroups("a").Fit(LateArm).Warnings.About(WarningCode.ThinRiskSet)
            .Should().Contain("nobody at risk");
    }

    [Fact]
    public void The_advice_on_a_late_arm_finds_no_effect()
    {
        StudyData fromTwo = LateArm.Where(row => row.Number("t") > 2).WithColumn("entry", _ => 2);

        RestrictedMeanResult result = OnSex.RestrictedMean(Late, 5).Fit(fromTwo);

        result.Warnings.Should().BeEmpty();
        result.Difference.PValue.Should().BeGreaterThan(0.05);
    }

    [Theory]
    [InlineData(8, "from time 2.000 to time 4.000")]
    [InlineData(3.5, "from time 2.000 to time 3.500")]
    public void A_span_in_which_neither_arm_is_followed_is_named(double tau, string span)
    {
        StudyData twoWaves = StudyData.Empty
            .WithColumn("wave", Enumerable.Range(0, 200).Select(row => row / 100))
            .WithColumn("a", row => row.Index % 2)
            .WithColumn("died", row => row.Index % 100 < 40)
            .WithColumn("entry", row => 4 * row.Number("wave"))
            .WithColumn("t", row => (2 + (8 * row.Number("wave"))) - (row.Number("died") * (1 + (row.Index % 7)) / 4));

        Unadjusted.RestrictedMean(Late, tau).Fit(twoWaves).Warnings.About(WarningCode.ThinRiskSet)
            .Should().Contain(span);
    }

    [Fact]
    public void On_the_scale_of_age_follow_up_counts_from_entry()
    {
        RiskResult result = OnSex.Risk(ByAge, 50, 70).Fit(AgeScale);

        result.Counts.Treated.MedianFollowUp.Should().BeApproximately(20.1, 0.05);
        result.Warnings.About(WarningCode.ThinRiskSet).Should().BeEmpty();
    }

    [Fact]
    public void A_horizon_before_any_entry_is_refused()
    {
        Func<object>[] fits =
        [
            () => OnSex.Risk(ByAge, 5).WithVariance(VarianceMethod.None()).Fit(AgeScale),
            () => OnSex.Risk(ByAge, 5, 70).Fit(AgeScale),
            () => OnSex.RestrictedMean(ByAge, 50).WithVariance(VarianceMethod.None()).Fit(AgeScale),
            () => OnSex.Risk(Late, 1).WithVariance(VarianceMethod.None()).Fit(LateArm),
        ];

        fits.Should().AllSatisfy(fit => CsvText.Refusal(fit).Message.Should().Contain("not after the first entry"));
    }

    [Fact]
    public void Every_message_about_blank_end_dates_says_that_they_are_the_censored_rows()
    {
        string[] messages =
        [
            CsvText.Refusal(() => OnAgeAndSex.Risk(ByDates, 730).Fit(BlankEnd)).Message,
            CsvText.Refusal(() => KaplanMeier.Of(ByDates).Fit(BlankEnd)).Message,
            CsvText.Refusal(() => Imputation.ChainedEquations(2).WithFollowUp(ByDates).Impute(BlankEnd, "a")).Message,
            OnAgeAndSex.WithMissingValues(MissingValues.DropRows).Risk(ByDates, 730).Fit(BlankEnd)
                .Warnings.About(WarningCode.RowsDropped),
            KaplanMeier.Of(ByDates).WithMissingValues(MissingValues.DropRows).Fit(BlankEnd)
                .Warnings.About(WarningCode.RowsDropped),
        ];

        messages.Should().AllSatisfy(message =>
            message.Should().Match("*'end' are the censored rows*WithClosingDate*").And.NotContain("DropRows"));
    }

    [Fact]
    public void A_closing_date_ends_the_follow_up_of_survivors()
    {
        StudyData filled = BlankEnd.WithColumn("end", row => row.Date("end") ?? new DateTime(2021, 12, 31));
        Study augmented = OnAgeAndSex.WithAdjustment(Adjustment.AugmentedWeighting());
        double Augmented(FollowUp followUp, StudyData data) => augmented
            .WithPrognostic(PrognosticModel.Cox(followUp, "age")).Risk(followUp, 730).Fit(data).Effects[0].Estimate;

        RiskResult result = OnAgeAndSex.Risk(Closed, 730).Fit(BlankEnd);

        result.Effects[0].Estimate.Should().BeApproximately(-0.114, 0.0005);
        result.Effects.Should().Equal(OnAgeAndSex.Risk(ByDates, 730).Fit(filled).Effects);
        OnAgeAndSex.Risk(Closed, 730).Fit(OnAgeAndSex.Adjust(BlankEnd)).Effects.Should().Equal(result.Effects);
        Augmented(Closed, BlankEnd).Should().Be(Augmented(ByDates, filled));
    }

    [Fact]
    public void A_closing_date_censors_later_events_and_stands_in_for_none()
    {
        const string Rows = "start,end,died\n2021-12-01,2021-12-31T18:00,1\n2021-12-11,2022-01-01,1\n2021-12-21,,0\n";
        var curve = KaplanMeier.Of(Closed);

        FollowUpCounts counts = curve.Fit(CsvText.Read(Rows)).Counts;

        (counts.Events, counts.Censored, counts.PersonTime).Should().Be((1, 2, 30.75 + 20 + 10));
        CsvText.Refusal(() => curve.Fit(CsvText.Read(Rows + "2021-01-01,,1\n")))
            .Message.Should().Contain("missing after an event in row 4");
        CsvText.Refusal(() => curve.Fit(CsvText.Read(Rows + "2022-01-01,,0\n")))
            .Message.Should().Contain("after the closing date");
        Assert.Throws<InvalidOperationException>(() => Late.WithClosingDate(default));
    }

    [Fact]
    public void End_dates_of_9999_are_named_until_a_closing_date_is_stated()
    {
        StudyData data = CaseFile.Read("end-9999.csv");
        StudyData computed = data.WithColumn("t", row => row.Date("end") - row.Date("start"));

        OnAgeAndSex.Rate(ByDates).Fit(data).Warnings.About(WarningCode.SuspectValues)
            .Should().Contain("'end' is 9999-12-31 in 6 rows");
        OnAgeAndSex.Rate(FollowUp.Of("t", "died")).Fit(computed).Warnings.About(WarningCode.SuspectValues)
            .Should().Contain("6 censored rows");

        RateResult closed = OnAgeAndSex.Rate(Closed).Fit(data);
        closed.Warnings.Should().BeEmpty();
        closed.Ratio.Estimate.Should().BeApproximately(0.349, 0.0005);
    }

    [Theory]
    [InlineData("start", 1900)]
    [InlineData("end", 2099)]
    public void Other_stand_ins_for_a_date_are_named(string column, int year)
    {
        StudyData data = BlankEnd
            .WithColumn("end", row => row.Date("end") ?? new DateTime(2021, 12, 31))
            .WithColumn(column, row => row.Index < 2 ? new DateTime(year, 1, 1) : row.Date(column));

        OnAgeAndSex.Rate(ByDates).Fit(data).Warnings.About(WarningCode.SuspectValues)
            .Should().Contain($"'{column}' is {year}-01-01 in 2 rows");
    }

    [Fact]
    public void Historical_controls_have_no_far_dates() =>
        FarDates.Find([.. Enumerable.Range(0, 100).Select(row => (30.0 * row) - (row < 10 ? 9000 : 0))])
            .Should().BeEmpty();

    [Fact]
    public void Several_reasons_for_censoring_can_be_stated()
    {
        string[] reasons = ["alive", "moved", "withdrew"];
        StudyData data = LateArm
            .WithColumn("ended", row => row.Number("died") == 1 ? "dead" : reasons[row.Index % 3])
            .WithColumn("CNSR", row => row.Number("died") == 1 ? 0 : 1 + (row.Index % 3));
        FollowUp dead = FollowUp.Of("t", "ended").WithEvent("dead");
        IReadOnlyList<Effect> Fit(FollowUp followUp) => OnSex.HazardRatio(followUp).Fit(data).Effects;

        Fit(dead.WithCensoringReasons(reasons)).Should().Equal(Fit(FollowUp.Of("t", "died")));
        Fit(FollowUp.Of("t", "CNSR").WithEvent(0).WithCensoringReasons(1, 2, 3))
            .Should().Equal(Fit(FollowUp.Of("t", "died")));
        CsvText.Refusal(() => Fit(dead)).Message.Should().Contain("WithCensoringReasons");
        CsvText.Refusal(() => Fit(dead.WithCensoringReasons("alive", "moved")))
            .Message.Should().Contain("the meaning of 'withdrew' is not stated");
        Assert.Throws<ArgumentException>(() => dead.WithCensoringReasons("Dead"));
    }

    [Theory]
    [InlineData("CNSR", true)]
    [InlineData("OSCNSR", true)]
    [InlineData("is_censored", true)]
    [InlineData("os.cens", true)]
    [InlineData("Alive", true)]
    [InlineData("uncensored", false)]
    [InlineData("census_death", false)]
    public void A_status_that_sounds_like_censoring_is_warned_of_until_the_event_is_stated(string name, bool warns)
    {
        StudyData data = LateArm.WithColumn(name, LateArm.Numbers("died"));
        bool Warns(FollowUp followUp) =>
            OnSex.Rate(followUp).Fit(data).Warnings.About(WarningCode.SuspectValues).Contains("WithEvent(0)");

        Warns(FollowUp.Of("t", name)).Should().Be(warns);
        Warns(FollowUp.Of("t", name).WithEvent(1)).Should().BeFalse();
    }

    [Theory]
    [InlineData("treat", "follow 'treat', with 49.7% of")]
    [InlineData("rich", "follow 're78', with")]
    [InlineData("anyone", "missing values: 307 in 'age'.")]
    public void Dropped_rows_are_said_to_follow_the_arm_or_the_outcome(string among, string said)
    {
        StudyData data = PublicData.Lalonde
            .WithColumn("rich", row => row.Number("re78") > 9000)
            .WithColumn("anyone", _ => true)
            .WithColumn("age", row => row.Number(among) == 1 && row.Index % 2 == 1 ? null : row.Number("age"));

        string warning = PublicData.Training.WithAdjustment(Adjustment.Weighting())
            .WithMissingValues(MissingValues.DropRows).MeanDifference("re78").Fit(data)
            .Warnings.About(WarningCode.RowsDropped);

        warning.Should().Contain(said);
        warning.Contains("follow").Should().Be(among != "anyone");
    }
}
