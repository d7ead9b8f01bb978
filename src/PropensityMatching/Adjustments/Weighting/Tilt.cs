using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The tilting function h(e): an estimand's share of the rows with score e, which is 1, e, 1 − e or e(1 − e) for the
/// ATE, ATT, ATC and ATO. A row's inverse probability weight is h(e) over the probability of its own arm.
/// </summary>
internal readonly struct Tilt(Estimand estimand)
{
    private readonly bool _byTreated = estimand is Estimand.Att or Estimand.Ato;
    private readonly bool _byControl = estimand is Estimand.Atc or Estimand.Ato;

    [MethodImpl(Inline)]
    public Vector<double> At(Vector<double> score) =>
        (_byTreated ? score : Of(1)) * (_byControl ? Of(1) - score : Of(1));

    /// <summary>
    /// Turns derivatives in the log of each row's weight into those in the logit of its score, in place.
    /// </summary>
    [MethodImpl(Hot)]
    public void ToLogitDerivatives(double[] derivatives, double[] scores, double[] treated)
    {
        for (int i = 0; i < derivatives.Length; i += Width)
        {
            Vector<double> score = Load(scores, i);
            Vector<double> ofTilt = (_byTreated ? Of(1) - score : default) - (_byControl ? score : default);
            Vector<double> ofOwnProbability = Load(treated, i) - score;
            Store(Load(derivatives, i) * (ofTilt - ofOwnProbability), derivatives, i);
        }
    }
}
