namespace PropensityMatching;

/// <summary>See <see cref="Study.HazardRatio"/>.</summary>
public sealed class HazardRatioEstimator : Estimator<HazardRatioEstimator, HazardRatioResult>
{
    private const double TrendLevel = 0.05;

    internal static readonly EffectTraits Traits = new("HazardRatio")
    {
        IsSurvival = true,
        OtherAveragings = [Averaging.Augmented, Averaging.OutcomeRegression],
        Reference = adjustment => adjustment switch
        {
            { ReusesDonors: true, UsesPropensityAlone: true } => Citations.Wang,
            { Averaging: Averaging.Augmented } => Citations.TchetgenRobins,
            _ => null,
        },
    };

    private CoxTies _ties;
    private Formula? _covariates;

    internal HazardRatioEstimator(StudySettings study, string time, string status)
        : base(study, Traits, [time, status]) { }

    private protected override OutcomeColumns Outcome => new(Settings.Responses, Covariates);

    private Formula? Covariates => IsRegression ? Study.Adjustment.Covariates : _covariates;

    private bool IsRegression => Settings.Averaging == Averaging.OutcomeRegression;

    private bool IsAugmented => Settings.Averaging == Averaging.Augmented;

    /// <summary>Sets the rule for tied event times. The default is Breslow's.</summary>
    /// <exception cref="InvalidOperationException">
    /// Efron's rule meets augmented weighting, which has no event rows.
    /// </exception>
    public HazardRatioEstimator WithTies(CoxTies ties) =>
        Require.Defined(ties) == CoxTies.Efron && IsAugmented
            ? throw new InvalidOperationException("Augmented weighting takes only CoxTies.Breslow.")
            : With(copy => copy._ties = ties);

    /// <summary>
    /// Adds covariates to the weighted Cox model. The hazard ratio is then conditional on them, not marginal.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    /// <exception cref="InvalidOperationException">The adjustment has an outcome model of its own.</exception>
    public HazardRatioEstimator WithCovariates(string formula) =>
        IsAugmented || IsRegression
            ? throw new InvalidOperationException(
                "This adjustment has an outcome model of its own. Put the covariates there.")
            : With(copy => copy._covariates = Formula.Parse(formula));

    private protected override HazardRatioResult Estimate(Analysis analysis)
    {
        FollowUpData followUp = analysis.ReadFollowUp();
        analysis.Support?.OfEvents(row => followUp.Grid.IsEvent[row], "event");
        HazardMeasure measure = Covariates is Formula covariates
            ? HazardMeasure.Conditional(analysis.Fit, followUp.Grid, _ties, analysis.OnTreatmentAnd(covariates))
            : HazardMeasure.Marginal(
                analysis.Fit,
                followUp.Grid,
                _ties,
                IsAugmented ? analysis.OnTreatmentAnd(Study.Prognostic[0].Formula!) : null);
        Inference inference = analysis.Run(measure);
        if (IsAugmented)
        {
            // Augmented risk sets have no residuals by row, so the weighted model is checked in their place.
            measure = HazardMeasure.Marginal(analysis.Fit, followUp.Grid, _ties, workingModel: null);
            measure.Evaluate();
        }

        return new HazardRatioResult(
            inference,
            followUp,
            _ties,
            Covariates,
            TestProportionality(measure, analysis.Warnings));
    }

    private static double TestProportionality(HazardMeasure measure, List<StudyWarning> warnings)
    {
        double statistic = measure.TrendStatistic();
        double pValue = 2 * Distributions.LowerTail(-Math.Abs(statistic), measure.Sample.Cohort.DegreesOfFreedom);
        if (pValue < TrendLevel)
        {
            warnings.Add(
                WarningCode.NonProportionalHazards,
                $"The hazard ratio {(statistic > 0 ? "rises" : "falls")} over time (p = {Phrases.Number(pValue)}), so "
                    + "this one is an average that depends on follow-up. Study.RestrictedMean does not assume "
                    + "proportional hazards.");
        }

        return pValue;
    }
}
