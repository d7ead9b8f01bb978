using System.Numerics.Tensors;

namespace PropensityMatching;

/// <summary>
/// The chance of each arm learned against all the others, and then scaled so that a row's add up to 1.
/// </summary>
internal sealed class LearnedChances : ArmChances
{
    private readonly ScoreFit[] _fits;

    public LearnedChances(Cohort cohort, ScoreFit[] fits)
        : base(cohort, design: null)
    {
        _fits = fits;
        double[] totals = Arrays.Zeroed<double>(cohort.Count);
        Array.ForEach(fits, fit => Vectors.AddMultiple(totals, 1, fit.Means, totals));
        for (int arm = 0; arm < fits.Length; arm++)
        {
            TensorPrimitives.Divide<double>(fits[arm].Means, totals, Chances[arm]);
        }

        Settle();
    }

    public override ScorePredictor NewPredictor(int first, int second) =>
        new SharePredictor(_fits[first].NewPredictor()!, _fits[second].NewPredictor()!);

    public override void Review(List<StudyWarning> warnings) => Array.ForEach(_fits, fit => fit.Review(warnings));
}
