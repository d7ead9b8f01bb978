using PropensityMatching.Simulations;
using static PropensityMatching.Simulations.StressDesigns;
using static PropensityMatching.Simulations.StressFit;

namespace PropensityMatching.Tests;

/// <summary>
/// A quick subset of the stress studies. On 400 samples a coverage has an error of 1.1 points, so the bounds here are
/// wider than those of the full studies.
/// </summary>
public class StressTests
{
    private const int Count = 400;

    private static readonly SurveyDesign Sites = SurveyDesign.EqualWeights().WithClusters("cluster");

    private static readonly Dictionary<string, (StressDesign Design, Func<StressDesign, Method> Fit)> Sound = new()
    {
        ["rare treatment, weighted mean"] = (RareTreatment, Weighted.Mean),
        ["small sample, matched hazard ratio"] = (StressDesigns.SmallSample, Matched.Hazard),
        ["hospitals, matched mean"] = (Hospitals, Matched.In(Sites).Mean),
        ["categories only, matched mean"] = (CategoriesOnly, Matched.Mean),
        ["plentiful controls, weighted curve"] = (PlentifulControls, Weighted.InTreated.ControlSurvival),
    };

    public static TheoryData<string> SoundDesigns => [.. Sound.Keys];

    [Theory]
    [MemberData(nameof(SoundDesigns))]
    public void The_default_interval_covers(string name)
    {
        (StressDesign design, Func<StressDesign, Method> fit) = Sound[name];
        Method method = fit(design);

        Share(design, method, finding => finding.Covers(method.Truth)).Should().BeInRange(0.917, 0.983);
    }

    [Fact]
    public void A_missing_square_seldom_misses_without_a_warning()
    {
        Method method = Weighted.InTreated.Mean(MissingSquare);

        Share(MissingSquare, method, finding => !finding.Covers(method.Truth) && !WarnsOfBias(finding))
            .Should().BeLessThan(0.08);
    }

    [Fact]
    public void A_right_model_seldom_warns_of_balance_or_bias() =>
        Share(Base, Matched.Mean(Base), WarnsOfBias).Should().BeLessThan(0.15);

    private static bool WarnsOfBias(Finding finding) =>
        finding.Warnings.Any(warning => warning.Code is WarningCode.PoorBalance or WarningCode.ResidualBias);

    private static double Share(StressDesign design, Method method, Func<Finding, bool> holds)
    {
        Study study = Study.Of(Scenario.Treatment).WithMaxThreads(1);
        return Enumerable
            .Range(0, Count)
            .Select(sample => method.Fit(study, design.Draw(new Draws("quick", sample))))
            .Average(finding => holds(finding) ? 1 : 0);
    }
}
