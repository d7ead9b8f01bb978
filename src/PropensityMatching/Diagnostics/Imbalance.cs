namespace PropensityMatching;

/// <summary>A column, or a function of columns, in which the arms differ by more than chance explains.</summary>
/// <param name="Name">The term, as the balance table or a formula would name it.</param>
/// <param name="Values">Its value in each row.</param>
/// <param name="Difference">Its standardized difference after adjustment.</param>
internal sealed record Imbalance(string Name, double[] Values, double Difference)
{
    /// <summary>Whether it is a square, product or logarithm that the score model lacks.</summary>
    public bool IsAdded { get; init; }
}
