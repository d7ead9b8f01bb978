using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>A row's log-likelihood as a function of its linear predictor η.</summary>
internal abstract class Family
{
    public static readonly Family Gaussian = new GaussianFamily();

    /// <summary>No model: the response is the slope and the weight is the curvature.</summary>
    public static readonly Family Moments = new MomentsFamily();

    /// <summary>
    /// Writes each row's weighted first derivative. When <paramref name="curvatures"/> is not empty, also writes the
    /// negative second derivative and returns the log-likelihood. Every span holds a whole tile.
    /// </summary>
    public abstract double Differentiate(
        ReadOnlySpan<double> linear,
        ReadOnlySpan<double> response,
        ReadOnlySpan<double> weights,
        Span<double> slopes,
        Span<double> curvatures);

    private sealed class GaussianFamily : Family
    {
        // Least squares takes one step from zero, so neither η nor the likelihood is needed.
        [MethodImpl(Lanes.Hot)]
        public override double Differentiate(
            ReadOnlySpan<double> linear,
            ReadOnlySpan<double> response,
            ReadOnlySpan<double> weights,
            Span<double> slopes,
            Span<double> curvatures)
        {
            Vectors.Multiply(response, weights, slopes);
            weights[..curvatures.Length].CopyTo(curvatures);
            return 0;
        }
    }

    private sealed class MomentsFamily : Family
    {
        public override double Differentiate(
            ReadOnlySpan<double> linear,
            ReadOnlySpan<double> response,
            ReadOnlySpan<double> weights,
            Span<double> slopes,
            Span<double> curvatures)
        {
            response.CopyTo(slopes);
            weights[..curvatures.Length].CopyTo(curvatures);
            return 0;
        }
    }
}
