namespace PropensityMatching;

/// <summary>
/// Something estimated on the way to an effect: a score model, a set of weights, a censoring model, a regression. It
/// reads the row weights and the outputs of earlier steps, and writes outputs of its own, one value to a row.
/// </summary>
internal interface IFittedStep
{
    /// <summary>
    /// Answers for this step's uncertainty, by the chain rule. It finds how the estimate moves with its outputs, and
    /// adds how the estimate therefore moves with each row's weight and with the outputs of earlier steps.
    /// </summary>
    void Differentiate(Derivatives derivatives);
}
