namespace PropensityMatching;

/// <summary>The papers behind an analysis, each with the description of the method that it is cited for.</summary>
internal static class MethodReferences
{
    /// <summary>In the order of a methods section.</summary>
    public static (string Description, string Reference)[] Of(Analysis analysis, AnalysisMethods methods)
    {
        EstimatorSettings settings = analysis.Settings;
        Combination combination = settings.Combination;
        List<(string, string)> citations = [];
        void Cite(string description, string?[] references) =>
            citations.AddRange(references.OfType<string>().Distinct().Select(reference => (description, reference)));

        foreach (PropensityModel model in settings.Study.UsedPropensity)
        {
            Cite(settings.Study.Describe(model), [Citations.RosenbaumRubin, .. model.Learning?.References ?? []]);
        }

        foreach (PrognosticModel model in settings.Study.UsedPrognostic)
        {
            string? score = combination.Adjustment.ReusesDonors ? Citations.Hansen : null;
            Cite(model.ToString(), [score, .. model.Learning?.References ?? []]);
        }

        Cite(methods.Adjustment, OfAdjustment(settings));
        Cite(methods.Survey ?? "", [combination.IsCohort ? null : Citations.Lee]);
        Cite(methods.Effect, [.. analysis.References, combination.Effect.Reference(combination.Adjustment)]);
        Cite(methods.Variance, [analysis.Variance.ReferenceFor(combination)]);
        return [.. citations];
    }

    private static string?[] OfAdjustment(EstimatorSettings settings)
    {
        AdjustmentTraits traits = settings.Study.Traits;
        string? family = traits switch
        {
            { ReusesDonors: true } => Citations.MatchingEstimators,
            { MakesMatchedSets: true } => Citations.MatchedSampling,
            { Comparison: ArmComparison.Strata } => Citations.Subclassification,
            { Averaging: Averaging.Augmented } => Citations.Augmentation,
            { Averaging: Averaging.OutcomeRegression } => Citations.HernanRobins,
            { Averaging: Averaging.ScoreRegression } => Citations.VansteelandtDaniel,
            { UsesPropensityAlone: true } => Citations.LuncefordDavidian,
            _ => null,
        };
        return
        [
            settings.Study.Estimand switch
            {
                Estimand.Ato => Citations.OverlapWeights,
                Estimand.Atm => Citations.MatchingWeights,
                _ => family,
            },
            traits.ReusesDonors && settings.Study.Survey?.Weight is not null ? Citations.YangKim : null,
            settings.Study.Arms is null || !traits.UsesPropensityAlone ? null
                : traits.IsSmooth ? Citations.SeveralArmsWeighting
                : Citations.SeveralArmsMatching,
            traits.Reference,
            settings.CorrectsBias ? Citations.BiasCorrection : null,
            new LearnedScoreUse(settings).IsCrossFitted ? Citations.Chernozhukov : null,
            .. settings.Study.Reweightings.Select(step => step.Reference),
        ];
    }
}
