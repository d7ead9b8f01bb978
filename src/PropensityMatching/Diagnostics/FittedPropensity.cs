namespace PropensityMatching;

/// <summary>A propensity model as it was fitted.</summary>
public sealed class FittedPropensity
{
    private readonly Lazy<IReadOnlyList<Coefficient>> _coefficients;

    internal FittedPropensity(PropensityModel model, ScoreFit fit, Cohort cohort, IReadOnlyList<double> scores)
    {
        (Model, Scores) = (model, scores);
        _coefficients = new(() => fit.Summarize(cohort).AsReadOnly());
    }

    /// <summary>The model.</summary>
    public PropensityModel Model { get; }

    /// <summary>The probability of treatment for each row of the data; NaN for a dropped row.</summary>
    public IReadOnlyList<double> Scores { get; }

    /// <summary>The coefficients, intercept first; none for known scores.</summary>
    public IReadOnlyList<Coefficient> Coefficients => _coefficients.Value;

    /// <summary>The coefficients as aligned text.</summary>
    public override string ToString()
    {
        var table = new TextTable("Term", "Estimate", "Std. error");
        foreach (Coefficient coefficient in Coefficients)
        {
            table.Add(
                coefficient.Name,
                Phrases.Number(coefficient.Estimate),
                Phrases.Number(coefficient.StandardError));
        }

        return Coefficients.Count == 0 ? Model.ToString() : $"{Model}\n{table.ToText()}";
    }
}
