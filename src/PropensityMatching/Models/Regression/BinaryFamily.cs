using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>Logistic and probit likelihoods. The response is a share from 0 to 1 of the row's weight.</summary>
internal abstract class BinaryFamily : Family
{
    public static readonly BinaryFamily Logistic = new LogisticFamily();
    public static readonly BinaryFamily Probit = new ProbitFamily();

    /// <summary>Probabilities stay this far from 0 and 1, so that odds and logits are finite.</summary>
    private const double Margin = 1e-15;

    public abstract double Link(double probability);

    /// <summary>The inverse link.</summary>
    public abstract void Invert(ReadOnlySpan<double> linear, Span<double> means);

    /// <summary>d logit(p) / dη for each row; a row's likelihood slope is this times (y − p).</summary>
    public abstract void LogitSlopes(ReadOnlySpan<double> linear, Span<double> slopes);

    [MethodImpl(Inline)]
    private static Vector<double> WithinMargins(Vector<double> probability) =>
        Min(Max(probability, Of(Margin)), Of(1 - Margin));

    private sealed class LogisticFamily : BinaryFamily
    {
        public override double Link(double probability) => Math.Log(probability / (1 - probability));

        public override void LogitSlopes(ReadOnlySpan<double> linear, Span<double> slopes) => slopes.Fill(1);

        [MethodImpl(Innermost)]
        public override void Invert(ReadOnlySpan<double> linear, Span<double> means)
        {
            for (int i = 0; i < means.Length; i += Width)
            {
                Store(WithinMargins(Of(1) / (Of(1) + Exp(-Load(linear, i)))), means, i);
            }
        }

        [MethodImpl(Hot)]
        public override double Differentiate(
            ReadOnlySpan<double> linear,
            ReadOnlySpan<double> response,
            ReadOnlySpan<double> weights,
            Span<double> slopes,
            Span<double> curvatures)
        {
            if (curvatures.IsEmpty)
            {
                for (int i = 0; i < slopes.Length; i += Width)
                {
                    Vector<double> probability = Of(1) / (Of(1) + Exp(-LoadWhole(linear, i)));
                    StoreWhole(LoadWhole(weights, i) * (LoadWhole(response, i) - probability), slopes, i);
                }

                return 0;
            }

            return WithCurvature(linear, response, weights, slopes, curvatures);
        }

        [MethodImpl(Hot)]
        private static double WithCurvature(
            ReadOnlySpan<double> linear,
            ReadOnlySpan<double> response,
            ReadOnlySpan<double> weights,
            Span<double> slopes,
            Span<double> curvatures)
        {
            // The slope is w (y − p) and the curvature w p (1 − p).
            // Working from the rarer side keeps rows far in either tail accurate.
            Vector<double> likelihood = default;
            for (int i = 0; i < slopes.Length; i += Width)
            {
                Vector<double> eta = LoadWhole(linear, i);
                Vector<double> y = LoadWhole(response, i);
                Vector<double> weight = LoadWhole(weights, i);
                Vector<double> odds = Exp(-Vector.Abs(eta));
                Vector<double> common = Of(1) / (Of(1) + odds);
                Vector<double> rare = odds * common;
                Vector<long> negative = Vector.LessThan(eta, Vector<double>.Zero);
                Vector<double> rareShare = Vector.ConditionalSelect(negative, y, Of(1) - y);
                StoreWhole(weight * Vector.ConditionalSelect(negative, rareShare - rare, rare - rareShare), slopes, i);
                StoreWhole(weight * rare * common, curvatures, i);
                likelihood = MultiplyAdd(weight, Log(common) - (rareShare * Vector.Abs(eta)), likelihood);
            }

            return Vector.Sum(likelihood);
        }
    }

    private sealed class ProbitFamily : BinaryFamily
    {
        public override double Link(double probability) => Normal.InvCDF(0, 1, probability);

        [MethodImpl(Hot)]
        public override void LogitSlopes(ReadOnlySpan<double> linear, Span<double> slopes)
        {
            for (int i = 0; i < slopes.Length; i += Width)
            {
                Vector<double> distance = Vector.Abs(Load(linear, i));
                Vector<double> mills = NormalLanes.MillsRatio(distance);
                Store(Of(1) / (mills * (Of(1) - (mills * NormalLanes.Density(distance)))), slopes, i);
            }
        }

        [MethodImpl(Innermost)]
        public override void Invert(ReadOnlySpan<double> linear, Span<double> means)
        {
            for (int i = 0; i < means.Length; i += Width)
            {
                Store(WithinMargins(NormalLanes.Distribution(Load(linear, i))), means, i);
            }
        }

        [MethodImpl(Hot)]
        public override double Differentiate(
            ReadOnlySpan<double> linear,
            ReadOnlySpan<double> response,
            ReadOnlySpan<double> weights,
            Span<double> slopes,
            Span<double> curvatures)
        {
            // The rarer response has probability Φ(−|η|) = φ × Mills' ratio. Each response's log-probability has the
            // slope φ / probability, its hazard, and the curvature hazard × (hazard ∓ |η|).
            Vector<double> likelihood = default;
            for (int i = 0; i < slopes.Length; i += Width)
            {
                Vector<double> eta = LoadWhole(linear, i);
                Vector<double> y = LoadWhole(response, i);
                Vector<double> weight = LoadWhole(weights, i);
                Vector<double> distance = Vector.Abs(eta);
                Vector<double> mills = NormalLanes.MillsRatio(distance);
                Vector<double> density = NormalLanes.Density(distance);
                Vector<double> common = Of(1) - (density * mills);
                Vector<long> negative = Vector.LessThan(eta, Vector<double>.Zero);
                Vector<double> rareWeight = weight * Vector.ConditionalSelect(negative, y, Of(1) - y);
                Vector<double> commonWeight = weight - rareWeight;
                Vector<double> rareHazard = Of(1) / mills;
                Vector<double> commonHazard = density / common;
                Vector<double> inward = (rareWeight * rareHazard) - (commonWeight * commonHazard);
                StoreWhole(Vector.ConditionalSelect(negative, inward, -inward), slopes, i);
                if (!curvatures.IsEmpty)
                {
                    Vector<double> curvature = (rareWeight * rareHazard * (rareHazard - distance))
                        + (commonWeight * commonHazard * (commonHazard + distance));
                    StoreWhole(curvature, curvatures, i);
                    Vector<double> logRare = Log(mills * Of(MathNet.Numerics.Constants.InvSqrt2Pi))
                        - (Of(0.5) * eta * eta);
                    likelihood += (rareWeight * logRare) + (commonWeight * Log(common));
                }
            }

            return Vector.Sum(likelihood);
        }
    }
}
