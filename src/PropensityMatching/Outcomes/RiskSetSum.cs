using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// A running sum over a risk set that rows both join and leave. When the last row has gone, what is left is rounding
/// error, and it is set to zero so that an empty risk set is never divided by.
/// </summary>
internal struct RiskSetSum
{
    private const double RoundingError = 1e-11;

    private double _sum;
    private double _largest;

    /// <summary>Adds a change, and returns the new sum.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Add(double change)
    {
        _sum += change;
        double size = Math.Abs(_sum);
        if (size > _largest)
        {
            _largest = size;
        }
        else if (size <= RoundingError * _largest)
        {
            this = default;
        }

        return _sum;
    }
}
