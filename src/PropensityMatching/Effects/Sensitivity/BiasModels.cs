namespace PropensityMatching;

/// <summary>Chooses the model of hidden bias that serves an effect, or says why none does.</summary>
internal sealed class BiasModels(EffectResult result, Inference inference, Effect effect)
{
    private const string UseCurves = "Bound a risk or a restricted mean of the same study";

    private Analysis Analysis => inference.Analysis;

    private FittedSample Fit => Analysis.Fit;

    private Contrast Contrast => effect.Basis.Contrast!;

    /// <exception cref="InvalidOperationException">The effect has no valid bound.</exception>
    public BiasModel Choose()
    {
        if (Fit.Settings.Traits.FollowsClones)
        {
            throw Refusal(
                "a target trial, in which treatment is chosen anew in each period",
                "Use EValue.OfRiskRatio, or negative controls with EmpiricalNull");
        }

        if (Analysis.Settings.Regression is not null)
        {
            throw Refusal("a regression in the adjusted sample", "Leave out WithCovariates");
        }

        if (Fit.Cohort.HasOtherArms)
        {
            throw Refusal(
                "a pair among three or more arms, whose chances one Γ does not bound",
                "Keep the two arms with StudyData.Where and call Fit, or read the result's EValue");
        }

        if (Fit.Settings is { Traits.WeightsAreGiven: true, Estimand: not (Estimand.Att or Estimand.Atc) })
        {
            throw Refusal(
                "known weights, except for the ATT or the ATC, since they do not tell the odds of treatment",
                "Give the scores to PropensityModel.Known, with Adjustment.Weighting()");
        }

        Averaging averaging = Analysis.Settings.Averaging;
        if (averaging is Averaging.OutcomeRegression or Averaging.ScoreRegression or Averaging.Unnormalized)
        {
            throw Refusal(
                $"the adjustment {Fit.Settings.Traits.Name}, whose estimate is no weighted average of the outcomes",
                "Use Adjustment.Weighting(), balancing or matching");
        }

        if (!double.IsFinite(effect.Basis.Interval?.Estimate ?? double.NaN))
        {
            throw Refusal($"{Wording.Quote(effect.Name)}, which has no finite estimate", "Bound a difference in risks");
        }

        return Fit.Weigher.Sets is RowGroups sets
            ? new RosenbaumModel(effect, result.Methods, Fit, Checked(sets), ScoresIn(sets))
            : new MarginalModel(effect, result.Methods, inference, ExtremesUnder(averaging));
    }

    private static InvalidOperationException Refusal(string subject, string remedy) =>
        new($"HiddenBias has no valid bound for {subject}. {remedy}.");

    private MarginalModel.ExtremesOf ExtremesUnder(Averaging averaging)
    {
        int[] valueOfArm = [Contrast.Baseline ?? 0, Contrast.Value];
        MarginalModel.ExtremesOf Smooth(Func<FittedSample, EffectMeasure> measureOn) =>
            (open, gamma, sign) => new SmoothExtremes(open, gamma, sign, measureOn, valueOfArm);

        switch (Analysis.Measure)
        {
            case MeanMeasure:
                double[] outcomes = ReadOutcome();
                Averaging plain = averaging == Averaging.Augmented ? averaging : Averaging.Normalized;
                return Smooth(biased => new MeanMeasure(biased, outcomes, plain));

            case not null when result is HazardRatioResult:
                throw Refusal(
                    "a hazard ratio, except after matching into sets", $"{UseCurves}, or read the result's EValue");

            case not null when averaging is Averaging.Augmented or Averaging.Calibrated:
                throw Refusal(
                    $"{Analysis.Settings.Combination.Effect.Name} after the adjustment {Fit.Settings.Traits.Name}",
                    "Use Adjustment.Weighting(), balancing or matching with replacement");

            case QuantileMeasure:
                double[] probability = [((QuantileDifferenceResult)result).Probabilities[Contrast.Value / 2]];
                var problem = new QuantileProblem(Fit.Cohort, result.Outcomes[0], ReadOutcome(), probability, null);
                return (open, gamma, sign) => new QuantileExtremes(open, gamma, sign, problem);

            default:
                return Smooth(ArmwiseMeasure().For);
        }
    }

    private RowGroups Checked(RowGroups sets)
    {
        const string Remedy = "Use weighting, or matching with replacement";
        if (Fit.Settings is not { Survey: null, Frequencies: null, Reweightings: [] })
        {
            throw Refusal(
                "matched sets with clusters, or with survey, frequency or attrition weights, since Rosenbaum's model "
                    + "is of independent sets of single rows",
                Remedy);
        }

        double[][] counts = Array.ConvertAll(Fit.Cohort.Arms, sets.Totals);
        return sets.Count < 2 ? throw Refusal("a single matched set", Remedy)
            : counts[0].Zip(counts[1], Math.Min).Any(fewer => fewer != 1)
                ? throw Refusal("matched sets with several rows of both arms", Remedy)
            : sets;
    }

    private SetScores ScoresIn(RowGroups sets)
    {
        SetScores scores = Analysis.Measure switch
        {
            MeanMeasure => SetScores.OfOutcomes(ReadOutcome()),
            QuantileMeasure => throw Refusal(
                "a quantile after matching into sets", "Bound the mean, or use weighting or matching with replacement"),
            _ when result is HazardRatioResult hazard =>
                hazard is { IsConditional: false, IsFineGray: false } && Analysis.FollowUp!.Definition.Censoring is null
                    ? SetScores.OfLogRanks(Analysis.FollowUp.Grid, sets)
                    : throw Refusal(
                        "a hazard ratio that is conditional, Fine–Gray or weighted for censoring", UseCurves),
            _ => SetScores.OfPseudoOutcomes(ArmwiseMeasure(), Contrast),
        };
        return Contrast.Scale == ContrastScale.Identity ? scores : scores with { AverageToEffect = false };
    }

    // A measure whose value for an arm is a smooth function of that arm's weights alone.
    private EffectMeasure ArmwiseMeasure() =>
        Analysis.Measure is CurveMeasure or RateMeasure && result is not SurvivalTimeResult
            ? Analysis.Measure
            : throw Refusal(
                $"the {result.Methods.Effect}",
                "It serves means without covariates of their own, quantiles, risks, rates and restricted means");

    private double[] ReadOutcome() => Fit.Cohort.Data.GetNumbers(result.Outcomes[0], "outcome");
}
