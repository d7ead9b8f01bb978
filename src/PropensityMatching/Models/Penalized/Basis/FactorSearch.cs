using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PropensityMatching;

/// <summary>A factor by which to multiply a parent term, and the standardized slope along their product.</summary>
internal readonly record struct FactorChoice(BasisFactor Factor, double Slope);

/// <summary>
/// Finds, for one parent term, the line, step and hinge of each covariate whose product with it best fits the
/// residuals. One pass over the parent's rows gives totals by bin, and running sums of those give every knot's slope.
/// A value counts as its bin's mean here, which only ranks candidates: the terms fitted use the values themselves.
/// </summary>
internal sealed class FactorSearch(BinnedCovariates covariates, LassoFit fit)
{
    private readonly Vector256<double>[] _totals = new Vector256<double>[covariates.FirstBins[^1]];

    /// <summary>The choices whose slope is above <paramref name="least"/>.</summary>
    public List<FactorChoice> Search(Predictor parent, double least)
    {
        covariates.Total(parent, fit, _totals);
        List<FactorChoice> found = [];
        for (int covariate = 0; covariate < covariates.Bins.Length; covariate++)
        {
            SearchKnots(covariate, isAlone: parent.Rows == covariates.Ones.Rows, least, found);
        }

        return found;
    }

    [MethodImpl(Lanes.Hot)]
    private void SearchKnots(int covariate, bool isAlone, double least, List<FactorChoice> found)
    {
        CovariateBins bins = covariates.Bins[covariate];
        ReadOnlySpan<Vector256<double>> totals = _totals.AsSpan(covariates.FirstBins[covariate], bins.Knots.Length);
        var line = new Best(least);
        var step = new Best(least);
        var hinge = new Best(least);

        // Values are measured from the median, so that their squares keep their precision.
        Sums below = default;
        Sums above = default;
        for (int bin = 0; bin < totals.Length; bin++)
        {
            above.Add(totals[bin], bins.Means[bin] - bins.Median);
        }

        if (!bins.IsTwoValued)
        {
            line.Consider(above.Line(0), FactorShape.Line, bins.Median);
        }

        for (int bin = 0; bin < totals.Length - 1; bin++)
        {
            below.Add(totals[bin], bins.Means[bin] - bins.Median);
            above.Add(-totals[bin], bins.Means[bin] - bins.Median);
            if (Math.Min(below.Rows, above.Rows) < CovariateBins.FewestRows)
            {
                continue;
            }

            // Without a parent, a step and its other side are the same term, so take the sparser.
            double knot = bins.Knots[bin];
            if (!isAlone || below.Rows < above.Rows)
            {
                step.Consider(below.Step, FactorShape.StepBelow, knot);
            }

            if (!isAlone || below.Rows >= above.Rows)
            {
                step.Consider(above.Step, FactorShape.StepAbove, knot);
            }

            // At the least value, a hinge is the line.
            if (bin > 0)
            {
                hinge.Consider(below.Line(knot - bins.Median), FactorShape.HingeBelow, knot);
                hinge.Consider(above.Line(knot - bins.Median), FactorShape.HingeAbove, knot);
            }
        }

        line.Report(covariate, found);
        step.Report(covariate, found);
        hinge.Report(covariate, found);
    }

    /// <summary>A candidate column's product with the residuals, its mean and its mean square.</summary>
    private readonly record struct Moments(double Gradient, double Mean, double MeanSquare);

    /// <summary>The four totals of a range of bins, times 1, x and x².</summary>
    private struct Sums
    {
        private Vector256<double> _plain;
        private Vector256<double> _linear;
        private double _square;

        public readonly double Rows => _plain[3];

        public readonly Moments Step => new(_plain[0], _plain[1], _plain[2]);

        [MethodImpl(Lanes.Inline)]
        public void Add(Vector256<double> totals, double x)
        {
            _plain += totals;
            _linear += totals * x;
            _square += totals[2] * x * x;
        }

        /// <summary>The moments of parent × (x − knot) within the range.</summary>
        [MethodImpl(Lanes.Inline)]
        public readonly Moments Line(double knot) => new(
            _linear[0] - (knot * _plain[0]),
            _linear[1] - (knot * _plain[1]),
            _square - (2 * knot * _linear[2]) + (knot * knot * _plain[2]));
    }

    /// <summary>The steepest candidate so far.</summary>
    private struct Best(double least)
    {
        private double _squaredSlope = least * least;
        private FactorShape? _shape;
        private double _knot;

        [MethodImpl(Lanes.Inline)]
        public void Consider(Moments moments, FactorShape shape, double knot)
        {
            double variance = moments.MeanSquare - (moments.Mean * moments.Mean);
            double squaredGradient = moments.Gradient * moments.Gradient;

            // Of knots that are equally good, the first is kept, whatever the rounding.
            bool isBetter = squaredGradient > (1 + 1e-8) * _squaredSlope * variance;
            if (isBetter && variance > 1e-9 * Math.Abs(moments.MeanSquare))
            {
                _squaredSlope = squaredGradient / variance;
                _shape = shape;
                _knot = knot;
            }
        }

        [MethodImpl(Lanes.Inline)]
        public readonly void Report(int covariate, List<FactorChoice> found)
        {
            if (_shape is FactorShape shape)
            {
                found.Add(new FactorChoice(new BasisFactor(covariate, shape, _knot), Math.Sqrt(_squaredSlope)));
            }
        }
    }
}
