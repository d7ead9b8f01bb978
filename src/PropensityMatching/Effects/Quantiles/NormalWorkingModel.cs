using System.Numerics;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The working model of an augmented quantile as a fitted step: in one arm, P(Y ≤ q) = Φ((q − μ) / σ), with μ from a
/// regression on the prognostic score and σ its residuals' root mean square.
/// </summary>
internal sealed class NormalWorkingModel(FittedSample fit, int arm, ArmRegression regression, QuantileProblem problem)
    : IFittedStep
{
    // σ is one number, so the derivative in it is kept in an output of one value.
    private readonly double[] _spread = new double[1];

    /// <summary>The influence on the augmented distribution function at a point, times a factor.</summary>
    public Influence Linearize(double[] isBelow, double point, double factor)
    {
        double spread = Math.Max(problem.LeastSpread, regression.ResidualSpread(problem.Outcomes));
        double[] standardized = Arrays.Uninitialized<double>(isBelow.Length);
        double[] probabilities = Arrays.Uninitialized<double>(isBelow.Length);
        Vectors.Rescale(regression.Predictions, point, -1 / spread, standardized);
        for (int i = 0; i < probabilities.Length; i += Width)
        {
            Store(NormalLanes.Distribution(Load(standardized, i)), probabilities, i);
        }

        // Φ(z) falls by φ(z) / σ for a unit rise in μ, and by z times that for a unit rise in σ.
        Influence influence = MeanMeasure.LinearizeAugmented(fit.Sample, arm, isBelow, probabilities, factor);
        double[] byMean = influence.Others[0].Derivatives;
        for (int i = 0; i < byMean.Length; i += Width)
        {
            Vector<double> density = NormalLanes.Density(Load(standardized, i));
            Store(Load(byMean, i) * density * (-1 / spread), byMean, i);
        }

        double bySpread = spread > problem.LeastSpread ? Vectors.Dot(byMean, standardized) : 0;
        return influence with { Others = [new(regression.Predictions, byMean), new(_spread, [bySpread])] };
    }

    public void Differentiate(Derivatives derivatives)
    {
        if (derivatives.In(regression.Predictions) is not double[] byMean)
        {
            return;
        }

        double[] outcomes = problem.Outcomes;
        AddSpreadTerms(derivatives, derivatives.In(_spread)![0]);
        regression.AddTerms(derivatives, outcomes, byMean);
        regression.AddDerivativesIn(
            derivatives,
            [fit.Scores.Prognostic[arm][0].Scores],
            _ => true,
            copies => new PowerSeries(copies, degree: 1, [], outcomes.Length),
            outcomes,
            byMean);
    }

    // σ² is a weighted mean of squared residuals, which least squares has made stationary in the coefficients.
    private void AddSpreadTerms(Derivatives derivatives, double bySpread)
    {
        if (bySpread == 0)
        {
            return;
        }

        double spread = regression.ResidualSpread(problem.Outcomes);
        double[] terms = Arrays.Uninitialized<double>(fit.Cohort.Count);
        Vectors.Multiply(fit.Sample.RowWeights, fit.Cohort.Arms[arm], terms);
        double scale = bySpread / (2 * spread * Vectors.Sum(terms));
        for (int row = 0; row < terms.Length; row++)
        {
            double residual = problem.Outcomes[row] - regression.Predictions[row];
            terms[row] *= scale * ((residual * residual) - (spread * spread));
        }

        derivatives.AddRowTerms(terms);
    }
}
