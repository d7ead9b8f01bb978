namespace PropensityMatching;

/// <summary>One result as plots and reports read it, whether it is a single fit or was pooled over several.</summary>
internal sealed class Finding
{
    private readonly Lazy<Finding?> _crude;
    private readonly Lazy<ArmEvents[]> _events;
    private readonly Lazy<ArmEvents[]> _usedEvents;

    private Finding(string label, IReadOnlyList<EffectResult> fits, PooledResult? pooled)
    {
        Label = label;
        Fits = fits;
        Pooled = pooled;
        _crude = new(FitCrude);
        _events = new(() => ArmEvents.Of(fits, usedOnly: false));
        _usedEvents = new(() => ArmEvents.Of(fits, usedOnly: true));
    }

    public string Label { get; }

    /// <summary>The fit to each completed data set; one, unless the result is pooled.</summary>
    public IReadOnlyList<EffectResult> Fits { get; }

    public PooledResult? Pooled { get; }

    /// <summary>If this is the first pair of several arms and stands for them all, those; otherwise null.</summary>
    public SeveralArms? Several { get; private set; }

    /// <summary>The comparisons of two arms that it holds: itself, or every pair.</summary>
    public Finding[] Pairs => Several?.Pairs ?? [this];

    /// <summary>
    /// The fit that stands for all in what they share: the kind of effect, the methods and the labels.
    /// </summary>
    public EffectResult First => Fits[0];

    public AnalysisMethods Methods => First.Methods;

    /// <summary>Whether the curves are doubly robust, and not those of the weights alone.</summary>
    public bool HasAugmentedCurves => Methods.Adjustment.StartsWith("augmented", StringComparison.Ordinal);

    public ColumnLabels Labels => First.Sample.Labels;

    /// <summary>The description of the effect, with labels.</summary>
    public string EffectText =>
        First is MeanDifferenceResult && Methods.Effect == $"difference in mean {First.Outcomes[0]}"
        ? $"difference in the {(Events[0].Events is null ? "mean" : "risk")} of {Labels.Of(First.Outcomes[0])}"
        : Labels.Relabel(Methods.Effect);

    public AdjustedSample[] Samples => [.. Fits.Select(fit => fit.Sample)];

    public IReadOnlyList<Effect> Effects => Pooled?.Effects ?? First.Effects;

    public IReadOnlyList<StudyWarning> Warnings => Several?.Warnings ?? Pooled?.Warnings ?? First.Warnings;

    public BalanceTable Balance => Several?.Balance() ?? Pooled?.Balance ?? First.Sample.Balance;

    /// <summary>The treated, then the controls.</summary>
    public ArmEvents[] Events => _events.Value;

    /// <summary>The same without the rows that were left unmatched or trimmed.</summary>
    public ArmEvents[] UsedEvents => _usedEvents.Value;

    /// <summary>The same effect without adjustment: this one if it has none, and null if it cannot be fitted.</summary>
    public Finding? Crude => _crude.Value;

    public bool IsCrude => Crude == this;

    /// <summary>
    /// The largest absolute standardized difference after adjustment; NaN if there is none, or one is.
    /// </summary>
    public double LargestImbalance => Largest(covariate => covariate.After);

    public double LargestImbalanceBefore => Largest(covariate => covariate.Before);

    /// <param name="label">What the result is called.</param>
    /// <param name="result">An <see cref="EffectResult"/> or a <see cref="PooledResult"/>.</param>
    public static Finding Of(string label, object result) => result is PooledResult pooled
        ? new Finding(label, pooled.Results, pooled)
        : new Finding(label, [(EffectResult)result], pooled: null);

    /// <summary>A finding named after its outcome.</summary>
    public static Finding Of(object result) => Of(Naming.Outcome(Of("", result).First), result);

    /// <summary>The finding that stands for several arms.</summary>
    public static Finding OfArms<TResult>(string label, ArmsResult<TResult> result)
        where TResult : class
    {
        Finding first = Of(label, result.Results[0]);
        first.Several = SeveralArms.Of(label, result);
        return first;
    }

    public Effect? EffectNamed(string name) => Effects.FirstOrDefault(effect => effect.Name == name);

    // Math.Max, unlike Enumerable.Max, does not pass over a difference that is undefined.
    private double Largest(Func<CovariateBalance, BalanceMeasures> stage) => Balance.Covariates
        .Select(covariate => Math.Abs(stage(covariate).StandardizedDifference))
        .DefaultIfEmpty(double.NaN)
        .Aggregate(Math.Max);

    private Finding? FitCrude()
    {
        try
        {
            object crude = Pooled?.FitCrude() ?? (object)First.FitCrude();
            return ReferenceEquals(crude, Pooled ?? (object)First) ? this : Of(Label, crude);
        }
        catch (Exception error) when (error is EstimationException or StudyDataException)
        {
            // The adjusted effect stands, and the tables say that the crude one has no estimate.
            return null;
        }
    }
}
