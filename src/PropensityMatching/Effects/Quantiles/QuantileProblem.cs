namespace PropensityMatching;

/// <summary>
/// The outcomes and probabilities of a quantile effect. Quantiles commute with an increasing transform, so with a
/// Box–Cox power they are found on the transformed scale, where the normal working model is fitted, and carried back.
/// </summary>
internal sealed class QuantileProblem
{
    private readonly double? _power;
    private readonly double[] _originals;
    private readonly double[] _ascending;
    private readonly int[] _order;

    public QuantileProblem(Cohort cohort, string column, double[] outcomes, double[] probabilities, double? boxCoxPower)
    {
        (Probabilities, _power, _originals) = (probabilities, boxCoxPower, outcomes);
        Outcomes = boxCoxPower is double power ? Array.ConvertAll(_originals, value => value < 0 ? double.NaN
                : power == 0 ? Math.Log(value)
                : (Math.Pow(value, power) - 1) / power) : _originals;
        if (boxCoxPower is not null && !Array.TrueForAll(Outcomes, double.IsFinite))
        {
            throw cohort.Fault(
                column,
                Outcomes,
                value => !double.IsFinite(value),
                "has no Box-Cox transform",
                "It needs outcomes above 0, or from 0 with a positive power.");
        }

        _order = Sorting.Order(Outcomes);
        _ascending = boxCoxPower is null ? [] : Array.ConvertAll(_order, row => Outcomes[row]);
        Arms = [new SortedOutcomes(Outcomes, _order, cohort, 0), new SortedOutcomes(Outcomes, _order, cohort, 1)];
        LeastSpread = Standardization.Of(Outcomes).Scale is double scale and > 0 ? 0.01 / scale : 1;
    }

    public double[] Probabilities { get; }

    /// <summary>The outcomes on the working scale.</summary>
    public double[] Outcomes { get; }

    public SortedOutcomes[] Arms { get; }

    /// <summary>
    /// A floor on the working model's residual SD, so that a perfect fit still gives a smooth function.
    /// </summary>
    public double LeastSpread { get; }

    /// <summary>Carries a value back to the outcome's own scale; an observed one exactly.</summary>
    public double ToOutcome(double value) =>
        _power is not double power ? value
        : Array.BinarySearch(_ascending, value) is int position and >= 0 ? _originals[_order[position]]
        : power == 0 ? Math.Exp(value)
        : Math.Pow(1 + (power * value), 1 / power);
}
