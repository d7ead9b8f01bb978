namespace PropensityMatching;

/// <summary>See <see cref="Study.HazardRatio(FollowUp)"/>.</summary>
public sealed partial class HazardRatioEstimator : Estimator<HazardRatioEstimator, HazardRatioResult>
{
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

    private readonly FollowUp _followUp;
    private CoxTies _ties;
    private HazardKind _kind;
    private Formula? _covariates;

    internal HazardRatioEstimator(StudySettings study, FollowUp followUp)
        : base(study, Traits, followUp.Responses) => _followUp = followUp.SuitedTo(Settings);

    private protected override OutcomeColumns Outcome => OutcomeColumns.Of(_followUp, Covariates);

    private Formula? Covariates => Method.IsConditional ? Method.OutcomeModel : _covariates;

    private SurvivalMethod Method => SurvivalMethod.Of(Settings);

    private string Description
    {
        get
        {
            string hazard = _kind != HazardKind.CauseSpecific ? "Fine–Gray hazard ratio"
                : _followUp.HasCompetingEvents ? "cause-specific hazard ratio"
                : "hazard ratio";
            string censoring = _kind switch
            {
                HazardKind.FineGrayByArm => ", censoring by arm",
                HazardKind.PooledFineGray => ", censoring pooled over the arms",
                _ => "",
            };
            return (Covariates is null ? $"marginal {hazard}" : $"{hazard}, conditional on {Covariates.Text},")
                + $" of {_followUp}{censoring}, {_ties} ties";
        }
    }

    /// <summary>Sets the rule for tied event times. The default is Breslow's.</summary>
    /// <exception cref="InvalidOperationException">
    /// Efron's rule meets augmented weighting, which has no event rows.
    /// </exception>
    public HazardRatioEstimator WithTies(CoxTies ties) =>
        Require.Defined(ties) == CoxTies.Efron && !Method.HasEventRows
            ? throw new InvalidOperationException("Augmented weighting takes only CoxTies.Breslow.")
            : With(copy => copy._ties = ties);

    /// <summary>
    /// Adds covariates to the weighted Cox model. The hazard ratio is then conditional on them, not marginal. A second
    /// call replaces the first.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    /// <exception cref="InvalidOperationException">
    /// The adjustment has an outcome model of its own, or the ratio is Fine and Gray's or has censoring weights.
    /// </exception>
    public HazardRatioEstimator WithCovariates(string formula)
    {
        if (Method.OutcomeModel is not null)
        {
            throw new InvalidOperationException(
                "This adjustment has an outcome model of its own. Put the covariates there.");
        }

        if (_followUp.Censoring is not null)
        {
            throw new InvalidOperationException(
                "A Cox model already allows for drop-out that depends on its covariates. Put those of "
                    + "FollowUp.WithCensoring among them, or leave out WithCovariates for the marginal ratio.");
        }

        return With(copy => copy._covariates = Formula.Parse(formula)).Checked();
    }

    /// <summary>
    /// Gives Fine and Gray's ratio of subdistribution hazards, which says how treatment changes the incidence, in place
    /// of the cause-specific ratio. The arms share one distribution of censoring, as in R's <c>finegray</c>, unless
    /// <see cref="FollowUp.WithCensoring"/> gives each a model of its own.
    /// </summary>
    /// <exception cref="InvalidOperationException">No event competes, or the fit has an outcome model.</exception>
    public HazardRatioEstimator WithFineGray() =>
        _followUp.Censoring is null
            ? With(copy => copy._kind = HazardKind.PooledFineGray).Checked()
            : WithFineGrayByArm();

    /// <summary>
    /// Gives Fine and Gray's ratio with a distribution of censoring for each arm, as with <c>cengroup</c> in R's
    /// <c>crr</c>. Use it when one arm is followed for longer than the other, or enters later.
    /// </summary>
    /// <exception cref="InvalidOperationException">No event competes, or the fit has an outcome model.</exception>
    public HazardRatioEstimator WithFineGrayByArm() => With(copy => copy._kind = HazardKind.FineGrayByArm).Checked();

    private protected override HazardRatioEstimator WithoutOwnModel() =>
        _covariates is null ? this : With(copy => copy._covariates = null);

    private protected override string Describe() => $"HazardRatio, the {Description}";

    private protected override Options<HazardRatioEstimator> Declare(Options<HazardRatioEstimator> options) =>
        options
            .GivenPart(nameof(FollowUp), _followUp)
            .Choice<CoxTies>("Ties", _ties, (old, ties) => old.WithTies(ties))
            .Text(nameof(Covariates), _covariates?.Text, (old, terms) => old.WithCovariates(terms))
            .Flag("FineGray", _kind == HazardKind.PooledFineGray, old => old.WithFineGray())
            .Flag("FineGrayByArm", _kind == HazardKind.FineGrayByArm, old => old.WithFineGrayByArm());

    private protected override HazardRatioResult Estimate(Analysis analysis)
    {
        analysis.References.Add(_kind == HazardKind.CauseSpecific ? Citations.Cox : Citations.FineGray);
        var survival = new SurvivalAnalysis(analysis, _followUp)
        {
            Outcome = Outcome,

            // Fine and Gray's risk sets are made from the curves.
            Horizon = _kind == HazardKind.CauseSpecific ? null : double.MaxValue,
        };
        EventTimes grid = survival.FollowUp.Grid;
        var sparse = new SparseHazards(survival, Covariates, _kind);
        if (sparse.HasEmptyArm)
        {
            Inference rates = sparse.RunRates();
            Effect infinite = rates.Comparison("Log hazard ratio", Contrast.OfArms(ContrastScale.Log));
            return new(rates, survival, infinite, Description, _kind, Covariates is not null, double.NaN);
        }

        HazardMeasure weighted = Covariates is Formula covariates
            ? new ConditionalHazardMeasure(analysis.Fit, analysis.OnTreatmentAnd(covariates), grid, _ties)
            : MarginalHazardMeasure.Of(analysis.Fit, survival.Curves, _kind, _ties);
        HazardMeasure measure = Method.HasEventRows
            ? weighted
            : MarginalHazardMeasure.Of(analysis.Fit, survival.EstimatedCurves, _kind, _ties);
        Inference inference = sparse.RunCox(measure);
        if (measure != weighted)
        {
            // Augmented risk sets have no event rows, so ties are judged in the weighted model.
            weighted.Evaluate();
        }

        double proportionality = HazardChecks.TestProportionality(measure, analysis.Warnings);
        Effect logRatio = inference.Comparison("Log hazard ratio", HazardMeasure.LogRatio);
        if (_ties == CoxTies.Breslow)
        {
            string remedy = Method.HasEventRows ? "Call WithTies(CoxTies.Efron)" : "Use weighting with CoxTies.Efron";
            HazardChecks.CompareTies(weighted, logRatio, remedy, analysis.Warnings);
        }

        if (_kind == HazardKind.PooledFineGray && analysis.Variance.GivesIntervals)
        {
            HazardChecks.CompareCensoring((MarginalHazardMeasure)weighted, logRatio, analysis.Warnings);
        }

        return new HazardRatioResult(
            inference, survival, logRatio, Description, _kind, isConditional: Covariates is not null, proportionality);
    }

    private HazardRatioEstimator Checked()
    {
        if (_kind != HazardKind.CauseSpecific && !_followUp.HasCompetingEvents)
        {
            throw new InvalidOperationException("Fine and Gray's ratio needs FollowUp.WithCompetingEvents.");
        }

        return _kind != HazardKind.CauseSpecific && (Method.OutcomeModel ?? _covariates) is not null
            ? throw new InvalidOperationException(
                "Fine and Gray's ratio is marginal here, and takes no covariates or outcome model. Use weighting, "
                    + "matching or stratification alone, or the cause-specific ratio.")
            : this;
    }
}
