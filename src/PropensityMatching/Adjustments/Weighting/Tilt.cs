using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// An estimand's share h(e) of the rows with score e: 1, e, 1 − e or e(1 − e). A row's inverse probability weight is
/// h(e) over the probability of its own arm.
/// </summary>
internal readonly struct Tilt(Estimand estimand)
{
    private readonly bool _byTreated = estimand is Estimand.Att or Estimand.Ato;
    private readonly bool _byControl = estimand is Estimand.Atc or Estimand.Ato;

    [MethodImpl(Inline)]
    public Vector<double> At(Vector<double> score) =>
        (_byTreated ? score : Of(1)) * (_byControl ? Of(1) - score : Of(1));

    /// <summary>The derivative of the log of a row's weight in the logit of its score.</summary>
    [MethodImpl(Inline)]
    public double LogWeightSlope(double score, double treated) =>
        (_byTreated ? 1 - score : 0) - (_byControl ? score : 0) - (treated - score);
}
