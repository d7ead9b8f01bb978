namespace PropensityMatching;

/// <summary>
/// The marginal sensitivity model. Each extreme of the estimate is an estimate in its own right, whose one-sided limit
/// comes from the result's own variance method.
/// </summary>
internal sealed class MarginalModel : BiasModel
{
    private readonly Analysis _analysis;
    private readonly ExtremesOf _extremesOf;
    private readonly ContrastScale _scale;
    private readonly double[] _corrections = new double[2];

    public MarginalModel(Effect effect, AnalysisMethods methods, Inference inference, ExtremesOf extremesOf)
        : base(effect, methods)
    {
        Contrast contrast = effect.Basis.Contrast!;
        _analysis = inference.Analysis;
        _extremesOf = extremesOf;
        _scale = contrast.Scale;
        if (inference.Job.IsBiasCorrected)
        {
            double[] plain = Evaluate(gamma: 1, Side.Upper).Values;
            double[] corrected = inference.Job.Measure.Values;
            _corrections[Cohort.Control] = corrected[contrast.Baseline!.Value] - plain[Cohort.Control];
            _corrections[Cohort.Treated] = corrected[contrast.Value] - plain[Cohort.Treated];
        }
    }

    internal delegate Extremes ExtremesOf(OpenWeights open, double gamma, int sign);

    public override string Description =>
        "The marginal sensitivity model: a row's true odds of treatment differ from the fitted odds by at most a "
        + "factor Γ";

    public override string[] References => [Citations.ZhaoSmallBhattacharya];

    private Side TowardsNoEffect => IsAboveNoEffect ? Side.Lower : Side.Upper;

    public override HiddenBiasBounds At(double gamma, CancellationToken cancellation)
    {
        Interval[] ends = IntervalsAt(gamma, [Side.Lower, Side.Upper], cancellation);

        // No bias at all is among those allowed, so the result's own interval and p-value lie within the bounds.
        return new HiddenBiasBounds
        {
            Gamma = gamma,
            Least = OnOwnScale(ends[0].Estimate),
            Greatest = OnOwnScale(ends[1].Estimate),
            Lower = Math.Min(Effect.Lower, OnOwnScale(ends[0].Limit(Side.Lower, Tail))),
            Upper = Math.Max(Effect.Upper, OnOwnScale(ends[1].Limit(Side.Upper, Tail))),
            PValue = Math.Max(
                Effect.PValue,
                PValueOf(ofLess: ends[1].TailAtZero(Side.Upper), ofGreater: ends[0].TailAtZero(Side.Lower))),
        };
    }

    public override double MarginOfEstimate(double gamma, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] values = Evaluate(gamma, TowardsNoEffect).Values;
        return -(int)TowardsNoEffect * (values[Cohort.Treated] - values[Cohort.Control]);
    }

    public override double MarginOfInterval(double gamma, CancellationToken cancellation) =>
        -(int)TowardsNoEffect * IntervalsAt(gamma, [TowardsNoEffect], cancellation)[0].Limit(TowardsNoEffect, Tail);

    public override CovariateStrength[] Yardstick(CancellationToken cancellation) =>
        OmittedCovariates.Of(_analysis.Fit, isBetweenRows: false, cancellation);

    private double OnOwnScale(double value) => Effect.IsRatio ? Math.Exp(value) : value;

    private EffectMeasure Evaluate(double gamma, params Side[] sides)
    {
        var open = new OpenWeights(_analysis.Fit);
        Extremes[] extremes = Array.ConvertAll(sides, side => _extremesOf(open, gamma, (int)side));
        EffectMeasure measure = new BoundsMeasure(open, extremes, _corrections).WithReweightings();
        measure.Evaluate();
        return measure;
    }

    private Interval[] IntervalsAt(double gamma, Side[] sides, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Interval own = Effect.Basis.Interval!;
        if (gamma == 1)
        {
            return Array.ConvertAll(sides, _ => own);
        }

        EffectMeasure measure = Evaluate(gamma, sides);
        Uncertainty uncertainty = _analysis.Variance.Estimate(new VarianceJob(measure, warnings: [], progress: null)
        {
            Execution = new Execution(_analysis.Execution.Threads, cancellation),
            IsBiasCorrected = _analysis.Settings.Averaging == Averaging.BiasCorrected,
        });

        Interval IntervalOf(Side side, int index)
        {
            var contrast = new Contrast((2 * index) + Cohort.Treated, (2 * index) + Cohort.Control, _scale);
            double estimate = contrast.At(measure.Values);
            if (!double.IsFinite(estimate))
            {
                // A regression can take a risk to zero or below, where the ratio is unbounded.
                return new WaldInterval((int)side * double.PositiveInfinity, 1, double.PositiveInfinity);
            }

            Spread spread = uncertainty(contrast);
            if (own is PercentileInterval)
            {
                return new PercentileInterval(estimate, spread);
            }

            return FewEventsInterval.Joining(
                new WaldInterval(estimate, Math.Sqrt(spread.Variance), spread.DegreesOfFreedom),
                CountsUnderBias(gamma, contrast, measure.Values, uncertainty));
        }

        return [.. sides.Select(IntervalOf)];
    }

    // A bound rests on the result's own events, which the bias gives other weights. Null unless those are few.
    private CountedContrast? CountsUnderBias(double gamma, Contrast contrast, double[] values, Uncertainty uncertainty)
    {
        if (Effect.Basis.Counts is not CountedContrast own)
        {
            return null;
        }

        CountedValue Moved(CountedValue counted, int value)
        {
            // An event that an arm happens to lack could have had the odds Γ, among rows that have 1/Γ.
            double variance = uncertainty(new Contrast(value)).Variance;
            double growth = counted is { Fewest: > 0, Variance: > 0 } ? Math.Sqrt(variance / counted.Variance)
                : _analysis.Fit.Settings.Imputes(value % 2) ? gamma * gamma
                : 1;
            return counted with
            {
                Value = values[value],
                Variance = variance,
                EventWeight = growth * counted.EventWeight,
            };
        }

        CountedValue treated = Moved(own.Value, contrast.Value);
        CountedValue control = Moved(own.Baseline!, contrast.Baseline!.Value);
        double ofDifference = uncertainty(contrast with { Scale = ContrastScale.Identity }).Variance;
        return new CountedContrast(treated, control, _scale, (treated.Variance + control.Variance - ofDifference) / 2);
    }
}
