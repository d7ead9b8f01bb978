using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// What a lasso minimises, as a function of the linear predictor η: (y − η)²/2, or for a 0/1 response the logistic
/// log(1 + exp η) − yη.
/// </summary>
internal record LassoLoss(double[] Response, bool IsBinary)
{
    /// <summary>Keeps a Newton step finite where a probability is all but 0 or 1.</summary>
    private const double LeastCurvature = 1e-9;

    /// <summary>The response's mean at a linear predictor.</summary>
    public double MeanAt(double predictor) => IsBinary ? 1 / (1 + Math.Exp(-predictor)) : predictor;

    /// <summary>The same loss, with its rows in another order.</summary>
    public virtual LassoLoss Reordered(Func<double[], double[]> move) => this with { Response = move(Response) };

    /// <summary>The best constant linear predictor, under weights that sum to 1.</summary>
    public virtual double Intercept(double[] weights)
    {
        double mean = Vectors.Dot(Response, weights);
        if (!IsBinary)
        {
            return mean;
        }

        double share = Math.Clamp(mean, LeastCurvature, 1 - LeastCurvature);
        return Math.Log(share / (1 - share));
    }

    /// <summary>Σ weight × loss.</summary>
    [MethodImpl(Hot)]
    public virtual double Total(double[] predictors, double[] weights)
    {
        Vector<double> total = default;
        for (int row = 0; row < predictors.Length; row += Width)
        {
            Vector<double> eta = Load(predictors, row);
            Vector<double> y = Load(Response, row);
            Vector<double> loss = IsBinary
                ? Max(eta, default) + Log(Of(1) + Exp(-Vector.Abs(eta))) - (y * eta)
                : (y - eta) * (y - eta) * 0.5;
            total += loss * Load(weights, row);
        }

        return Vector.Sum(total);
    }

    /// <summary>Writes each row's residual, weight × (y − mean), and curvature, weight × d mean / dη.</summary>
    [MethodImpl(Hot)]
    public virtual void Differentiate(double[] predictors, double[] weights, double[] residuals, double[] curvatures)
    {
        for (int row = 0; row < predictors.Length; row += Width)
        {
            Vector<double> eta = Load(predictors, row);
            Vector<double> weight = Load(weights, row);
            Vector<double> mean = IsBinary ? Of(1) / (Of(1) + Exp(-eta)) : eta;
            Vector<double> slope = IsBinary ? Max(mean * (Of(1) - mean), Of(LeastCurvature)) : Of(1);
            Store(weight * (Load(Response, row) - mean), residuals, row);
            Store(weight * slope, curvatures, row);
        }
    }
}
