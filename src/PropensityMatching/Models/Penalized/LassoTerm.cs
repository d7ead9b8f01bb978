namespace PropensityMatching;

/// <summary>A column in the working set of one lasso fit, with its coefficient there.</summary>
/// <param name="id">What the path that added it knows it by.</param>
/// <param name="column">Its values.</param>
/// <param name="deviation">Its standard deviation in the rows fitted, above zero.</param>
/// <param name="factor">Its multiple of the penalty.</param>
internal sealed class LassoTerm(int id, Predictor column, double deviation, double factor)
{
    public int Id => id;

    public Predictor Column => column;

    public double Deviation => deviation;

    /// <summary>Its multiple of the penalty: zero leaves it unpenalised.</summary>
    public double Factor { get; set; } = factor;

    /// <summary>A penalty that it pays besides, whatever the path's.</summary>
    public double OwnPenalty { get; init; }

    public double Coefficient { get; set; }

    /// <summary>The coefficient of the standardized column, without its sign.</summary>
    public double Size => Math.Abs(Coefficient) * deviation;

    public double PenaltyAt(double penalty) => (penalty * Factor) + OwnPenalty;

    /// <summary>The b that minimises curvature × (b − Coefficient)²/2 − gradient × b + the penalty on b.</summary>
    public double Minimum(double gradient, double curvature, double penalty)
    {
        double pull = gradient + (curvature * Coefficient);
        double excess = Math.Abs(pull) - (PenaltyAt(penalty) * deviation);
        return excess > 0 && curvature > 0 ? Math.CopySign(excess, pull) / curvature : 0;
    }
}
