namespace PropensityMatching;

/// <summary>
/// Both arms' curves under the adjusted weights. Their errors come from the same kind of variance as an effect's, so
/// they allow for the estimated score, the matching and any survey design. After augmented weighting they are the
/// augmented curves, which can rise a little. Regression and bias correction do not show in them.
/// </summary>
public sealed class SurvivalCurves
{
    private static readonly EffectTraits Traits = new("Curves")
    {
        IsSurvival = true,
        OtherAveragings = [Averaging.Augmented],
    };

    private readonly Deferred<double> _equality;

    internal SurvivalCurves(SurvivalAnalysis survival)
    {
        Analysis analysis = survival.Analysis;
        ArmCurves curves = survival.EstimatedCurves.Fit();
        double[] weights = analysis.Sample.Weights;
        CurveErrors ErrorsOf(int arm) => new(curves[arm], weights, curves.RoughVariances(arm));
        CurveErrors[] errors = [ErrorsOf(Cohort.Control), ErrorsOf(Cohort.Treated)];
        CurveReading[] anchors =
            [.. errors.SelectMany((ofArm, arm) => ofArm.AnchorSteps.Select(steps => CurveReading.Risk(arm, steps)))];
        var measure = new CurveMeasure(analysis.Fit, curves, anchors);
        measure.Evaluate();

        Combination combination = CombinationOf(analysis);
        VarianceMethod method = MethodFor(combination, analysis.Variance);
        Uncertainty uncertainty = method.Estimate(new VarianceJob(measure, warnings: [], progress: null));
        for (int arm = 0; arm < 2; arm++)
        {
            IEnumerable<int> values = Enumerable.Range(0, anchors.Length).Where(value => anchors[value].Arm == arm);
            errors[arm].Calibrate([.. values.Select(value => uncertainty(new Contrast(value)))]);
        }

        Treated = new SurvivalCurve(errors[Cohort.Treated], analysis.Settings.ConfidenceLevel);
        Control = new SurvivalCurve(errors[Cohort.Control], analysis.Settings.ConfidenceLevel);
        IsAdjusted = analysis.Settings.Study.Traits.EstimatesWeights;
        Variance = method.ToString();
        _equality = new(() => EqualCurves.PValueOf(survival, combination, method));
    }

    /// <summary>The curve under treatment.</summary>
    public SurvivalCurve Treated { get; }

    /// <summary>The curve under control.</summary>
    public SurvivalCurve Control { get; }

    /// <summary>False when the adjustment makes no weights, so that these are the crude curves.</summary>
    public bool IsAdjusted { get; }

    /// <summary>The variance method behind the errors: the effect's if it serves curves, or else the default.</summary>
    public string Variance { get; }

    /// <summary>
    /// The two-sided p-value of a test that the curves are equal over all of follow-up, computed when first read. It is
    /// a log-rank test in Wald's form, or Gray's with competing events, and allows for all that the curves' errors do.
    /// NaN if the arms' hazards cannot be compared.
    /// </summary>
    public double EqualityPValue => _equality.Value;

    internal SurvivalCurve this[int arm] => arm == Cohort.Treated ? Treated : Control;

    private static Combination CombinationOf(Analysis analysis)
    {
        Combination ofEffect = analysis.Settings.Combination;
        AdjustmentTraits weightsAlone = Traits.Serves(ofEffect.Adjustment)
            ? ofEffect.Adjustment
            : ofEffect.Adjustment with { Averaging = Averaging.Normalized, AnswersForSteps = true };
        return ofEffect with { Effect = Traits, Adjustment = weightsAlone };
    }

    private static VarianceMethod MethodFor(Combination combination, VarianceMethod own)
    {
        bool serves = own.GivesIntervals && own.Judge(combination) is not null && own.ObjectionTo(combination) is null;
        return serves ? own : combination.Default ?? VarianceMethod.None();
    }
}
