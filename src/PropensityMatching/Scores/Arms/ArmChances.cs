using System.Numerics.Tensors;

namespace PropensityMatching;

/// <summary>
/// Each row's chance of being in each of three or more arms. All comparisons share the fit to the full sample, so its
/// arms keep the numbers that they had in the cohort to which it was bound.
/// </summary>
internal abstract class ArmChances
{
    private const double Margin = 1e-15;

    protected ArmChances(Cohort cohort, ModelDesign? design)
    {
        Cohort = cohort;
        Design = design;
        Chances = Vectors.Zeros(cohort.Arms.Length, cohort.Count);
        ByArm = Array.ConvertAll(Chances, ScoreFit (chances) => new ArmScore(
            Arrays.Zeroed<double>(cohort.Count),
            cohort.Settings.TargetArm is null ? chances : Arrays.Zeroed<double>(cohort.Count),
            design));
    }

    public Cohort Cohort { get; }

    /// <summary>The columns of a multinomial model; null for chances that were learned.</summary>
    public ModelDesign? Design { get; }

    public double[][] Chances { get; }

    /// <summary>
    /// For each arm, the score that balances it against the target population: its own chance (Yang et al. 2016), or
    /// where one arm is the target, its chance among the rows of those two. Its own chance would not do there.
    /// </summary>
    public ScoreFit[] ByArm { get; }

    /// <summary>Writes the chance of the first arm, given one of the two.</summary>
    public static void WriteShare(double[] first, double[] second, double[] shares)
    {
        Vectors.AddMultiple(first, 1, second, shares);
        TensorPrimitives.Divide<double>(first, shares, shares);
    }

    /// <summary>Fits under other weights. Chances that were learned stay as they are.</summary>
    public virtual void Fit(double[] weights)
    {
    }

    public virtual ArmChances NewReplica() => this;

    /// <summary>Adds what each row contributes through the model. It may overwrite the derivatives given.</summary>
    public virtual void AddTerms(Derivatives derivatives, double[][] byLogChances)
    {
    }

    /// <summary>The coefficients of the log odds of one arm against another.</summary>
    public virtual Coefficient[] Summarize(int first, int second) => [];

    /// <summary>What gives new rows their chance of the first arm, given one of the two.</summary>
    public abstract ScorePredictor NewPredictor(int first, int second);

    public virtual void Review(List<StudyWarning> warnings)
    {
    }

    /// <summary>Renews each arm's score, once the chances have been written.</summary>
    protected void Settle()
    {
        Array.ForEach(Chances, chances => TensorPrimitives.Clamp(chances, Margin, 1 - Margin, chances));
        for (int arm = 0; arm < Chances.Length; arm++)
        {
            if (Cohort.Settings.TargetArm is int target)
            {
                WriteShare(Chances[arm], Chances[target], ByArm[arm].Means);
            }

            Vectors.Logit(ByArm[arm].Means, ByArm[arm].Scores);
        }
    }

    private sealed class ArmScore(double[] logits, double[] chances, ModelDesign? design) : ScoreFit(logits, chances)
    {
        public override ModelDesign? Design => design;

        public override void Fit(double[] weights)
        {
        }

        protected override ScoreFit CreateReplica() => this;
    }
}
