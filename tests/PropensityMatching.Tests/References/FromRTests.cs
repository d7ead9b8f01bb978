using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>Each R row of docs/from-r-or-stata.md beside ours. The commands and versions are in from-r.R.</summary>
public class FromRTests
{
    private const string Numbers = "age + nodes + pgr + er";

    private static readonly Study Weighted = Hormone.WithAdjustment(Adjustment.Weighting());
    private static readonly Study Paired = Hormone.WithAdjustment(Adjustment.GreedyPairs());

    // Without rows that repeat another's covariates, no scores tie, and greedy pairs are unique.
    private static readonly StudyData Distinct = WithoutRepeats();

    [Fact]
    public void Rows_and_scores()
    {
        Rotterdam.Where(row => row.Number("age") > 50).RowCount.Should().Be(1774);
        Training.WithPropensity(PropensityModel.Probit(LalondeCovariates)).Adjust(Lalonde).Scores.Take(2)
            .ShouldBeNear([0.6356765074, 0.2298150681]);
    }

    [Fact]
    public void MatchIt_pairs()
    {
        AdjustedSample pairs = Paired.Adjust(Distinct);
        GreedyPairsAdjustment close =
            Adjustment.GreedyPairs().WithScale(ScoreScale.Logit).WithCaliper(0.2).WithExact("meno");

        Att(Paired, Distinct).ShouldBeNear(-200.5074184);
        Att(Hormone.WithAdjustment(close), Distinct).ShouldBeNear(-202.3412463);
        Att(Paired.WithPropensity(PropensityModel.Known(".score")), pairs.ToTable()).ShouldBeNear(-200.5074184);
        pairs.Balance.Covariates[0].After.StandardizedDifference.ShouldBeNear(-0.07023405259);
        pairs.ToTable().Where(row => row.Number(".weight") > 0).RowCount.Should().Be(674);
        pairs.ToMatchTable().RowCount.Should().Be(674 / 2);
    }

    [Fact]
    public void Optimal_pairs_have_the_total_distance_of_optmatch()
    {
        AdjustedSample sets = Hormone.WithAdjustment(Adjustment.OptimalPairs().WithRatio(2)).Adjust(Rotterdam);

        sets.Rows.Sum(row => sets.MatchesOf(row.Index).Sum(match => Math.Abs(row.Score - sets.Scores[match])))
            .ShouldBeNear(9.737925795);
    }

    [Fact]
    public void Strata_are_cut_at_other_places_and_so_agree_only_roughly() =>
        Att(Hormone.WithAdjustment(Adjustment.Stratification(10))).Should().BeApproximately(-201.0700941, 1);

    [Fact]
    public void Matching_with_replacement()
    {
        CovariateMatchingAdjustment mahalanobis = Adjustment.CovariateMatching(Numbers, 1)
            .WithDistance(CovariateDistance.Mahalanobis).WithoutBiasCorrection();

        Att(Hormone.WithAdjustment(Adjustment.NearestNeighbor(5))).ShouldBeNear(-149.46764995);
        Att(Study.Of("hormon").WithAdjustment(mahalanobis)).ShouldBeNear(-264.3716814);
    }

    [Fact]
    public void Robust_errors_are_those_of_a_model_of_the_weighted_rows()
    {
        Effect overlap = Weighted.WithEstimand(Estimand.Ato).MeanDifference("dtime")
            .WithVariance(VarianceMethod.Robust()).Fit(Rotterdam).Difference;
        Effect cox = Weighted.HazardRatio("dtime", "death").WithTies(CoxTies.Efron)
            .WithVariance(VarianceMethod.Robust()).Fit(Rotterdam).LogHazardRatio;
        Effect pairs = Paired.HazardRatio("dtime", "death")
            .WithVariance(VarianceMethod.Robust()).Fit(Distinct).LogHazardRatio;

        // svyglm multiplies the variance by n / (n − 1).
        new[] { overlap.Estimate, overlap.StandardError * Math.Sqrt(2982.0 / 2981), cox.Estimate, cox.StandardError }
            .ShouldBeNear([-255.82320303, 69.39738122, -0.3083801605, 0.1614068285]);
        pairs.StandardError.ShouldBeNear(0.09299811787);
    }

    [Fact]
    public void Curves_and_the_crude_restricted_mean()
    {
        SurvivalCurves curves = Weighted.HazardRatio("dtime", "death").Fit(Rotterdam).Curves;
        Effect crude = Study.Of("hormon").WithAdjustment(Adjustment.None()).RestrictedMean("dtime", "death", 3652)
            .Fit(Rotterdam).Difference;

        new[] { curves.Control.At(1826).Survival, curves.Treated.At(1826).Survival, crude.Estimate }
            .ShouldBeNear([0.735222247406, 0.772769313720, -327.30410289]);
        Hormone.RestrictedMean("dtime", "death", 3652).Fit(Rotterdam).Difference.Estimate.Should().BePositive();
    }

    [Fact]
    public void Survey_designs()
    {
        StudyData lonely = Detached(Nhanes.Where(row => row.Number("SDMVSTRA") != 83 || row.Number("SDMVPSU") == 1));
        SurveyDesign centred = NhanesDesign.WithSingleClusterPolicy(SingleClusterPolicy.Center);
        VarianceMethod taylor = VarianceMethod.Linearization();

        Cholesterol(NhanesDesign, taylor, Nhanes).ShouldBeNear([0.022348694228, 0.007483024298]);
        Cholesterol(NhanesDesign, taylor, Nhanes.Where(row => row.Number("race") == 4))
            .ShouldBeNear([-0.02536023832, 0.03705146472]);
        Cholesterol(NhanesDesign, VarianceMethod.Jackknife(), Nhanes).ShouldBeNear([0.022348694228, 0.007483621282]);
        Cholesterol(centred, taylor, lonely).ShouldBeNear([0.022895352548, 0.007984362756]);
    }

    private static double Att(Study study, StudyData? data = null) => study.WithEstimand(Estimand.Att)
        .MeanDifference("dtime").WithVariance(VarianceMethod.None()).Fit(data ?? Rotterdam).Difference.Estimate;

    private static double[] Cholesterol(SurveyDesign design, VarianceMethod variance, StudyData data)
    {
        Effect effect = Study.Of("RIAGENDR").WithTreatedValue(2).WithAdjustment(Adjustment.None())
            .WithMissingValues(MissingValues.DropRows).WithSurvey(design)
            .MeanDifference("HI_CHOL").WithVariance(variance).Fit(data).Difference;
        return [effect.Estimate, effect.StandardError];
    }

    private static StudyData WithoutRepeats()
    {
        HashSet<string> seen = [];
        return Rotterdam.Where(row => seen.Add(string.Join(' ', RotterdamCovariates.Split(" + ").Select(row.Text))));
    }

    // Data that do not remember the design that they were filtered from.
    private static StudyData Detached(StudyData data) => data.ColumnNames.Where(name => name != "agecat")
        .Aggregate(StudyData.Empty, (copy, name) => copy.WithColumn(name, data.Numbers(name)));
}
