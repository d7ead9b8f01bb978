using System.Numerics;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>
/// The plain weighted mean of one arm against <c>svymean</c> of R 4.2.2 with survey 4.1-1. The commands are in
/// references.R, beside this file.
/// </summary>
public class SurveyDesignReferenceTests
{
    private const double Linearized = 0.0064606052648;
    private const double WithPopulationSizes = 0.0057817357069;

    private static readonly StudyData Data = Nhanes.WithColumn(
        "N",
        Nhanes.Numbers("SDMVSTRA").Select(stratum => stratum - 70));
    private static readonly StudyData WithLoneCluster = Data.Change("SDMVPSU", (cluster, row) =>
        Data.Numbers("SDMVSTRA")[row] == 75 ? 1 : cluster);
    private static readonly Study Crude = Sex.WithAdjustment(Adjustment.None());

    [Fact]
    public void Linearization_and_jackknife_equal_R()
    {
        SurveyDesign finite = NhanesDesign.WithPopulationSizes("N");

        Mean(NhanesDesign, VarianceMethod.Linearization(), Data).Estimate.ShouldBeNear(0.1230734631130);
        Mean(NhanesDesign, VarianceMethod.Linearization(), Data).StandardError.ShouldBeNear(Linearized);
        Mean(NhanesDesign, VarianceMethod.Jackknife(), Data).StandardError.ShouldBeNear(0.0064660721742);
        Mean(finite, VarianceMethod.Linearization(), Data).StandardError.ShouldBeNear(WithPopulationSizes);
        Mean(finite, VarianceMethod.Jackknife(), Data).StandardError.ShouldBeNear(0.0057864524512);
    }

    [Theory]
    [InlineData(false, Linearized)]
    [InlineData(true, WithPopulationSizes)]
    public void Both_bootstraps_agree_with_R_within_simulation_error(bool finite, double error)
    {
        const int Replicates = 6000;
        SurveyDesign design = finite ? NhanesDesign.WithPopulationSizes("N") : NhanesDesign;
        double fourErrors = 4 / Math.Sqrt(2 * Replicates);

        Mean(design, VarianceMethod.SitterBootstrap(Replicates), Data).StandardError.ShouldBeNear(error, fourErrors);
        Mean(design, VarianceMethod.RaoWuBootstrap(Replicates), Data).StandardError.ShouldBeNear(error, fourErrors);
    }

    [Fact]
    public void A_subgroup_keeps_its_clusters_in_the_design()
    {
        Effect mean = Mean(
            NhanesDesign,
            VarianceMethod.Linearization(),
            Data.Where(row => row.Number("race") == 4 && row.Text("agecat") == "(59,Inf]"));

        new[] { mean.Estimate, mean.StandardError, mean.DegreesOfFreedom }.ShouldBeNear([
            0.185499917523,
            0.073210943349,
            6,
        ]);
    }

    [Theory]
    [InlineData(SingleClusterPolicy.Certainty, 0.0062143839612)]
    [InlineData(SingleClusterPolicy.Center, 0.0064490639247)]
    [InlineData(SingleClusterPolicy.Collapse, 0.0067472955028)]
    public void Policies_for_a_single_cluster_equal_R(SingleClusterPolicy policy, double error)
    {
        SurveyDesign design = NhanesDesign.WithSingleClusterPolicy(policy);

        Mean(design, VarianceMethod.Linearization(), WithLoneCluster).StandardError.ShouldBeNear(error);

        // Replicates of a ratio agree with its linearization only to first order.
        Mean(design, VarianceMethod.Jackknife(), WithLoneCluster).StandardError.ShouldBeNear(error, 0.02);
    }

    [Fact]
    public void A_single_cluster_is_refused_by_name_without_a_policy() =>
        FluentActions
            .Invoking(() => Mean(NhanesDesign, VarianceMethod.Linearization(), WithLoneCluster))
            .Should()
            .Throw<StudyDataException>()
            .WithMessage("Stratum '75' has only one cluster*WithSingleClusterPolicy*");

    [Fact]
    public void Fay_weights_equal_R()
    {
        string[] columns = [.. Enumerable.Range(0, 16).Select(index => $"fay{index}")];
        double Factor(int index, int row) =>
            (
                BitOperations.PopCount((uint)index & (uint)(Data.Numbers("SDMVSTRA")[row] - 74))
                + Data.Numbers("SDMVPSU")[row]) % 2
            == 0
                ? 1.5
                : 0.5;
        StudyData data = columns
            .Index()
            .Aggregate(Data, (table, column) =>
                table.WithColumn(
                    column.Item,
                    Data.Numbers("WTMEC2YR").Select((weight, row) => weight * Factor(column.Index, row))));

        Mean(SurveyDesign.Of("WTMEC2YR").WithBrrWeights(columns, fay: 0.5), VarianceMethod.ReplicateWeights(), data)
            .StandardError.ShouldBeNear(0.0063726537126);
    }

    [Fact]
    public void Score_coefficients_and_the_odds_ratio_equal_svyglm()
    {
        MeanDifferenceResult weighted = Sex.WithAdjustment(Adjustment.Weighting()).MeanDifference("HI_CHOL").Fit(Data);
        Coefficient race = weighted.Sample.PropensityModels[0].Coefficients[1];
        Effect odds = Crude.MeanDifference("HI_CHOL").Fit(Data).OddsRatio!;

        new[] { race.Estimate, race.StandardError }.ShouldBeNear([0.044883411106, 0.039014829687]);
        new[] { Math.Log(odds.Estimate), odds.StandardError / odds.Estimate }.ShouldBeNear([
            0.225555619255,
            0.077179945257,
        ]);
    }

    [Fact]
    public void Hazard_ratio_equals_svycoxph()
    {
        Effect effect = Study
            .Of("hormon")
            .WithAdjustment(Adjustment.None())
            .WithSurvey(SurveyDesign.Of("weight").WithClusters("year"))
            .HazardRatio("dtime", "death")
            .Fit(Rotterdam.WithColumn("weight", Rotterdam.Numbers("age").Select(age => 100 + age)))
            .LogHazardRatio;

        new[] { effect.Estimate, effect.StandardError }.ShouldBeNear([0.41363442965, 0.12561112652]);
    }

    private static Effect Mean(SurveyDesign design, VarianceMethod variance, StudyData data) =>
        Crude.WithSurvey(design).MeanDifference("HI_CHOL").WithVariance(variance).Fit(data).Treated;
}
