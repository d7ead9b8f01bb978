using System.Runtime.CompilerServices;
using static PropensityMatching.Simulations.GappyDesign;
using static PropensityMatching.Simulations.WholeStudyFits;

namespace PropensityMatching.Simulations;

/// <summary>Default intervals under attrition and after imputation, and the size of the test of interaction.</summary>
internal sealed class MissingDataStudy : CoverageStudy
{
    private const string AttritionModel = "treated + x1 + x3";
    private const int Imputations = 10;

    public override string Name => "missing-data";

    protected override string Title => "Missing data and subgroups";

    protected override string Description => $"""
        {Design}

        - **Attrition.** m = 0.5. About 27% of outcomes are lost, by treatment, x1 and x3, and that model is stated.
        - **Imputation.** About 30% of x1 is missing, more where y is high, in the treated and after an event. A tenth
          of x3 is missing at random. There are {Imputations} imputations, from all covariates, treatment and outcomes.
          Where m = 0.5 they are made within the arms.
        - **Subgroups.** Three random levels hold 50%, 30% and 20% of the rows, and share one effect.
        - **Survey.** 20 strata of 2 clusters, with lognormal weights. A cluster adds 0.4·N(0,1) to L and 0.5·N(0,1) to
          the effect, in every level alike. The unequal clusters have one stratum, and weights times exp(0.6·N(0,1)).
          Where the levels are whole clusters, they have 20, 12 and 8 of the 40, in one stratum.

        Three figures err on the safe side. Matches differ between imputations, which widens the pooled interval. An
        imputation without interactions makes the levels more alike than the test expects. And the allowance for
        leverage is generous in a level with few clusters.
        """;

    public override IEnumerable<Scenario> Scenarios() => [.. Attrition(), .. Imputed(), .. Subgroups()];

    private static IEnumerable<Scenario> Attrition()
    {
        static Study Lost(Study study) => study.WithAttrition(AttritionModel);

        var design = new GappyDesign { Modification = 0.5, LosesOutcomes = true };
        yield return new Scenario("Attrition", design.Draw,
        [
            Mean("One match", 1, study => Lost(Matched(study))),
            Mean("Five matches, ATT", design.Att, study => ForTreated(Lost(Matched(study, 5)))),
            Mean("Weighting", 1, study => Lost(Weighted(study))),
            Mean("Weighting, ATT", design.Att, study => ForTreated(Lost(Weighted(study)))),
            Mean("Weighting, risk difference", design.RiskDifference, study => Lost(Weighted(study)), "b"),
            Mean("Augmented weighting", 1, study => Lost(Augmented(study, Adjustment.AugmentedWeighting()))),
            Mean("Entropy balancing", 1, study => Lost(study.WithAdjustment(Adjustment.EntropyBalancing(Covariates)))),
            Mean("Outcome regression", 1, study => Lost(study.WithAdjustment(Interacting))),
        ]);

        GappyDesign rare = design with { Intercept = -2.2, RowCount = 1500 };
        yield return new Scenario("Attrition, 12% treated", rare.Draw,
            [Mean("Optimal pairs", rare.Att, study => Lost(Scored(study, Adjustment.OptimalPairs())))]);

        yield return new Scenario("Attrition, survey", (design with { IsSurvey = true }).Draw,
            [Mean("Weighting", 1, study => Lost(Weighted(study)).WithSurvey(Survey))]);
    }

    private static IEnumerable<Scenario> Imputed()
    {
        var design = new GappyDesign { LosesCovariates = true };
        Func<StudyData, IReadOnlyList<StudyData>> complete = Completer(imputation => imputation);
        Method Pooled(string name, Func<Study, Study> state) => new(name, Samples, 1, (study, data) =>
            Of(state(study).MeanDifference("y").FitImputed(complete(data))));

        yield return new Scenario("Imputation", design.Draw,
        [
            Pooled("One match", study => Matched(study)),
            Pooled("Weighting", Weighted),
            Pooled("Weighting, ATT", study => ForTreated(Weighted(study))),
            Pooled("Outcome regression", study => study.WithAdjustment(Adjustment.OutcomeRegression(Covariates))),
            new("Weighting, log hazard ratio", Samples, 0, (study, data) =>
                Weighted(study).HazardRatio("time", "status").FitImputed(complete(data)).Effects[1]),
            new("Weighting, interaction", Samples, Method.TrueNull, (study, data) => Finding.OfTest(
                Weighted(study).MeanDifference("y").FitSubgroups(complete(data), "group").InteractionPValue)),
        ]);

        Func<StudyData, IReadOnlyList<StudyData>> byArm = Completer(imputation => imputation.WithGroups("treated"));
        yield return new Scenario("Imputation, m = 0.5", (design with { Modification = 0.5 }).Draw,
        [
            new("Weighting", Samples, 1, (study, data) =>
                Of(Weighted(study).MeanDifference("y").FitImputed(byArm(data)))),
        ]);
    }

    private static IEnumerable<Scenario> Subgroups()
    {
        static Method OfMeans(string name, Func<Study, Study> state) =>
            new(name, Samples, Method.TrueNull, (study, data) =>
                Finding.OfTest(state(study).MeanDifference("y").FitSubgroups(data, "group").InteractionPValue));

        static Method OfHazards(Func<Study, Study> state) =>
            new("Weighting, hazard ratio", Samples, Method.TrueNull, (study, data) =>
                Finding.OfTest(
                    state(study).HazardRatio("time", "status").FitSubgroups(data, "group").InteractionPValue));

        var design = new GappyDesign { RowCount = 1600 };
        yield return new Scenario("Subgroups, cohort of 1,600", design.Draw,
            [OfMeans("One match", study => Matched(study)), OfMeans("Weighting", Weighted), OfHazards(Weighted)]);

        static Study Surveyed(Study study) => Weighted(study).WithSurvey(Survey);
        GappyDesign survey = design with { IsSurvey = true };
        Method[] fits = [OfMeans("Weighting", Surveyed), OfHazards(Surveyed)];
        yield return new Scenario("Subgroups, survey of 1,600", survey.Draw, fits);
        yield return new Scenario("Subgroups, 50 strata", (survey with { Clusters = 100 }).Draw, fits);
        yield return new Scenario(
            "Subgroups, 15 unequal clusters",
            (survey with { Clusters = 15, ClustersInStratum = 15, SpreadOfClusters = 0.6 }).Draw,
            fits);
        yield return new Scenario(
            "Subgroups of whole clusters", (survey with { ClustersInStratum = 40, GroupsAreClusters = true })
                .Draw, fits);
    }

    private static Finding Of(PooledResult pooled) => Finding.Of(pooled.Effects[0], pooled.Warnings);

    // Each sample is imputed once, however many methods analyse it.
    private static Func<StudyData, IReadOnlyList<StudyData>> Completer(Func<Imputation, Imputation> state)
    {
        var completed = new ConditionalWeakTable<StudyData, IReadOnlyList<StudyData>>();
        return data => completed.GetValue(data, gappy =>
            state(Imputation.ChainedEquations(Imputations))
                .WithFollowUp(FollowUp.Of("time", "status"))
                .WithSeed(BitConverter.DoubleToInt64Bits(gappy.Numbers("x2")[0]).GetHashCode())
                .WithMaxThreads(1)
                .Impute(gappy, [.. Rows.Numbered("x", 5), "treated", "y", "factor(group)"]));
    }
}
