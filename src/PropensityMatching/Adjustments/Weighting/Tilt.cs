using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The tilting function h(e): an estimand's share of the rows with score e, which is 1, e, 1 − e, e(1 − e) or
/// min(e, 1 − e) for the ATE, ATT, ATC, ATO and ATM. A row's inverse probability weight is h(e) over the probability of
/// its own arm.
/// </summary>
internal readonly struct Tilt(Estimand estimand)
{
    // A score this near one half is on the kink of min(e, 1 − e), whichever side rounding has put it.
    private const double KinkRoom = 1e-9;

    private readonly bool _byTreated = estimand is Estimand.Att or Estimand.Ato;
    private readonly bool _byControl = estimand is Estimand.Atc or Estimand.Ato;
    private readonly bool _byLesser = estimand is Estimand.Atm;

    [MethodImpl(Inline)]
    public Vector<double> At(Vector<double> score) =>
        _byLesser ? Min(score, Of(1) - score) : (_byTreated ? score : Of(1)) * (_byControl ? Of(1) - score : Of(1));

    /// <summary>
    /// Turns derivatives in the log of each row's weight into those in the logit of its score, in place.
    /// </summary>
    [MethodImpl(Hot)]
    public void ToLogitDerivatives(double[] derivatives, double[] scores, double[] treated)
    {
        for (int i = 0; i < derivatives.Length; i += Width)
        {
            Vector<double> score = Load(scores, i);
            Vector<double> ofOwnProbability = Load(treated, i) - score;
            Store(Load(derivatives, i) * (LogSlope(score) - ofOwnProbability), derivatives, i);
        }
    }

    /// <summary>The same for derivatives in the log of h(e) alone.</summary>
    [MethodImpl(Hot)]
    public void ToLogitDerivativesOfTarget(double[] derivatives, double[] scores)
    {
        for (int i = 0; i < derivatives.Length; i += Width)
        {
            Store(Load(derivatives, i) * LogSlope(Load(scores, i)), derivatives, i);
        }
    }

    // d log h / d logit e. On the kink it is the mean of the two sides, which is zero.
    [MethodImpl(Inline)]
    private Vector<double> LogSlope(Vector<double> score)
    {
        if (!_byLesser)
        {
            return (_byTreated ? Of(1) - score : default) - (_byControl ? score : default);
        }

        Vector<long> isLow = Vector.LessThan(score, Of(0.5 - KinkRoom));
        Vector<long> isHigh = Vector.GreaterThan(score, Of(0.5 + KinkRoom));
        return Vector.ConditionalSelect(isLow, Of(1) - score, Vector.ConditionalSelect(isHigh, -score, Of(0)));
    }
}
