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
        Probabilities = probabilities;
        _power = boxCoxPower;
        _originals = outcomes;
        Outcomes = boxCoxPower is double power ? Array.ConvertAll(outcomes, value => BoxCox(value, power)) : outcomes;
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
    public double ToOutcome(double value)
    {
        if (_power is not double power)
        {
            return value;
        }

        int position = Array.BinarySearch(_ascending, value);
        return position >= 0 ? _originals[_order[position]] : InverseBoxCox(value, power);
    }

    private static double BoxCox(double value, double power) =>
        value < 0 ? double.NaN
        : power == 0 ? Math.Log(value)
        : (Math.Pow(value, power) - 1) / power;

    private static double InverseBoxCox(double value, double power) =>
        power == 0 ? Math.Exp(value) : Math.Pow(1 + (power * value), 1 / power);
}
