using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Stands in for a smooth function that costs a pass over the rows and is needed at many neighbouring points. It
/// interpolates on one panel at a time, so a sweep in either direction costs a few passes for each panel it crosses.
/// </summary>
internal sealed class SmoothFunction(Func<double, double> function, Chebyshev interpolation)
{
    private readonly double[] _values = new double[interpolation.Nodes.Length];
    private readonly double[] _coefficients = new double[interpolation.Nodes.Length];
    private double _centre;
    private double _halfWidth;
    private bool _fitted;

    /// <summary>Forgets the panel, because the function has changed.</summary>
    public void Reset(double panelWidth)
    {
        _halfWidth = panelWidth / 2;
        _fitted = false;
    }

    /// <summary>The function at <paramref name="x"/>.</summary>
    /// <param name="x">The point.</param>
    /// <param name="lead">
    /// Where a new panel is centred, in half widths from x: −1, 0 or 1 by the sweep's heading.
    /// </param>
    [MethodImpl(Lanes.Hot)]
    public double At(double x, int lead)
    {
        if (!_fitted || Math.Abs(x - _centre) > _halfWidth)
        {
            // Just short of a half width, so that rounding cannot leave x outside its own panel.
            _centre = x + (0.99 * lead * _halfWidth);
            for (int node = 0; node < _values.Length; node++)
            {
                _values[node] = function(_centre + (_halfWidth * interpolation.Nodes[node]));
            }

            interpolation.Fit(_values, _coefficients);
            _fitted = true;
        }

        return Chebyshev.Evaluate(_coefficients, (x - _centre) / _halfWidth);
    }
}
