using static PropensityMatching.Tests.TrialData;

namespace PropensityMatching.Tests;

/// <summary>The reference values are those of persons.R.</summary>
public class PersonsInPartsTests
{
    private static readonly CoxModel Changing = CoxModel.Of(Waiting, "transplant + age + surgery").WithPersons("id");

    [Fact]
    public void A_Cox_model_takes_covariates_that_change()
    {
        CoxResult fit = Changing.Fit(Heart.Shuffled());

        fit.Coefficients.Select(term => term.Estimate).ShouldBeNear([0.01437727896, 0.03054118115, -0.77160695975]);
        fit.Coefficients.Select(term => term.StandardError).ShouldBeNear([0.3080518406, 0.0143075601, 0.3326372802]);
        (fit.RowCount, fit.PersonCount).Should().Be((172, 103));
        Changing.WithModelBasedErrors().Fit(Heart).Coefficients[0].StandardError.ShouldBeNear(0.30851790304);
    }

    [Fact]
    public void A_Cox_model_takes_events_that_recur_but_not_with_model_based_errors()
    {
        StudyData data = Heart.WithColumn("event", row => row.Number("id") % 3 == 0 ? 1 : row.Number("event"));
        CoxModel model = CoxModel.Of(Waiting, "age + surgery").WithPersons("id");

        Effect surgery = model.Fit(data).Coefficients[1];

        surgery.Estimate.ShouldBeNear(-1.00893639627);
        surgery.StandardError.ShouldBeNear(0.33548321165);
        Assert.Throws<StudyDataException>(() => model.WithModelBasedErrors().Fit(data))
            .Message.Should().Contain("person '3'");
    }

    [Fact]
    public void A_curve_of_intervals_is_that_of_the_whole_follow_ups()
    {
        IReadOnlyList<double> ids = Heart.Numbers("id");
        StudyData whole = Heart.Take([.. Heart.RowsWhere(row => row + 1 == ids.Count || ids[row + 1] != ids[row])]);
        KaplanMeierResult expected = KaplanMeier.Of(FollowUp.Of("stop", "event")).WithGroups("surgery").Fit(whole);
        KaplanMeier model = KaplanMeier.Of(Waiting).WithPersons("id");

        KaplanMeierResult joined = model.WithGroups("surgery").Fit(Heart);

        (joined.Counts, joined.Median, joined.LogRank).Should()
            .Be((expected.Counts, expected.Median, expected.LogRank));
        Assert.Throws<StudyDataException>(() => model.WithGroups("transplant").Fit(Heart))
            .Message.Should().Contain("TargetTrial");
    }

    [Fact]
    public void A_curve_and_its_test_allow_for_clusters()
    {
        StudyData data = PublicData.Rotterdam
            .WithColumn("family", row => row.Number("pid") % 200)
            .WithColumn("w", row => 1 + (row.Number("grade") / 2))
            .WithColumn("entry", row => row.Number("pid") % 2 == 0 ? row.Number("dtime") / 3 : 0);

        KaplanMeierResult fit = KaplanMeier.Of(SurvivalData.Death.WithEntry("entry"))
            .WithWeights("w")
            .WithClusters("family")
            .WithGroups("size")
            .Fit(data);

        SurvivalPoint[] points = [fit.Curve.At(1000), fit.Curve.At(3000)];
        points.Select(point => point.Survival).ShouldBeNear([0.7996194642, 0.5495705197]);
        points.Select(point => point.StandardError).ShouldBeNear([0.010688423595, 0.009203337064]);
        fit.LogRank!.Statistic.ShouldBeNear(116.5486118);
    }
}
