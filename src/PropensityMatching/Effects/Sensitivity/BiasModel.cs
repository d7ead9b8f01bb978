namespace PropensityMatching;

/// <summary>
/// A model of hidden bias, bound to one effect of one result. Its methods may run on several threads.
/// </summary>
internal abstract class BiasModel(Effect effect, AnalysisMethods methods)
{
    public Effect Effect => effect;

    public AnalysisMethods Methods => methods;

    /// <summary>The model's name, and what its Γ bounds.</summary>
    public abstract string Description { get; }

    public abstract string[] References { get; }

    /// <summary>The chance that each finite confidence limit leaves beyond it.</summary>
    protected double Tail => (1 - methods.ConfidenceLevel) / (methods.Alternative == Alternative.TwoSided ? 2 : 1);

    /// <summary>Whether the estimate is above no effect, so that it is the lower bounds that can reach it.</summary>
    protected bool IsAboveNoEffect => effect.Estimate > (effect.IsRatio ? 1 : 0);

    /// <summary>Whether the interval is one-sided, and open towards no effect.</summary>
    public bool IsOpenTowardsNoEffect =>
        methods.Alternative == (IsAboveNoEffect ? Alternative.Less : Alternative.Greater);

    public abstract HiddenBiasBounds At(double gamma, CancellationToken cancellation);

    /// <summary>A number that falls with Γ, and is above zero while the estimate's range excludes no effect.</summary>
    public abstract double MarginOfEstimate(double gamma, CancellationToken cancellation);

    /// <summary>The same for the confidence limits; NaN if there are none.</summary>
    public abstract double MarginOfInterval(double gamma, CancellationToken cancellation);

    public abstract CovariateStrength[] Yardstick(CancellationToken cancellation);

    /// <summary>The bound on p, from those for the alternatives of a lower and of a higher effect.</summary>
    protected double PValueOf(double ofLess, double ofGreater) => methods.Alternative switch
    {
        Alternative.Less => ofLess,
        Alternative.Greater => ofGreater,
        _ => Math.Min(1, 2 * Math.Min(ofLess, ofGreater)),
    };
}
