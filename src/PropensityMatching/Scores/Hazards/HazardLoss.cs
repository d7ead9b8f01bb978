using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The loss of proportional hazards with a given baseline: exposure × exp η − event × η, as for a Poisson count.
/// </summary>
/// <param name="Response">1 for each row that has the event.</param>
/// <param name="Exposures">The baseline's cumulative hazard over each row's follow-up.</param>
internal sealed record HazardLoss(double[] Response, double[] Exposures) : LassoLoss(Response, IsBinary: true)
{
    private const double Least = 1e-9;

    public override double Intercept(double[] weights) =>
        Math.Log(Math.Max(Least, Vectors.Dot(Response, weights)) / Math.Max(Least, Vectors.Dot(Exposures, weights)));

    public override LassoLoss Reordered(Func<double[], double[]> move) =>
        new HazardLoss(move(Response), move(Exposures));

    [MethodImpl(Hot)]
    public override double Total(double[] predictors, double[] weights)
    {
        Vector<double> total = default;
        for (int row = 0; row < predictors.Length; row += Width)
        {
            // Half the deviance, which unlike the likelihood is never negative.
            Vector<double> expected = Max(Load(Exposures, row) * Exp(Load(predictors, row)), Of(1e-300));
            total += Load(weights, row) * (expected - (Load(Response, row) * (Log(expected) + Of(1))));
        }

        return Vector.Sum(total);
    }

    [MethodImpl(Hot)]
    public override void Differentiate(double[] predictors, double[] weights, double[] residuals, double[] curvatures)
    {
        for (int row = 0; row < predictors.Length; row += Width)
        {
            Vector<double> expected = Load(Exposures, row) * Exp(Load(predictors, row));
            Store(Load(weights, row) * (Load(Response, row) - expected), residuals, row);
            Store(Load(weights, row) * Max(expected, Of(Least)), curvatures, row);
        }
    }
}
