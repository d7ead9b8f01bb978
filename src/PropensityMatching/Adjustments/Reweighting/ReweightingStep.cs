namespace PropensityMatching;

/// <summary>
/// A fitted step that multiplies each row's weight by a factor. The target population stays as it was. A kind of step
/// says only how its factors are fitted, and how an estimate's derivatives in them pass back to the rows.
/// </summary>
internal abstract class ReweightingStep : IFittedStep
{
    protected ReweightingStep(FittedSample before, ReweightingStep? full)
    {
        Factors = Arrays.Zeroed<double>(before.Cohort.Count);
        Before = before;
        After = before.After(this, before.Sample.WithSameTarget(full?.After.Sample));
    }

    public FittedSample Before { get; }

    /// <summary>The sample with the multiplied weights, which the next step or the effect reads.</summary>
    public FittedSample After { get; }

    public double[] Factors { get; }

    /// <summary>The same step for a replica of the sample, starting from this one's fit.</summary>
    public abstract ReweightingStep For(FittedSample replica);

    /// <summary>Reports what the fit to the full sample found.</summary>
    public abstract void Review(List<StudyWarning> warnings);

    /// <summary>
    /// Fits the factors under the present row weights, and rewrites the weights of <see cref="After"/>.
    /// </summary>
    public void Fit()
    {
        FitFactors();
        Vectors.Multiply(Before.Sample.RowWeights, Factors, After.Sample.RowWeights);
        Vectors.Multiply(Before.Sample.Weights, Factors, After.Sample.Weights);
    }

    /// <summary>How an estimate moves with the factors, given how it moves with the multiplied weights.</summary>
    public Dependence ThroughFactors(double[] byWeightAfter)
    {
        double[] byFactor = Arrays.Uninitialized<double>(Factors.Length);
        Vectors.Multiply(byWeightAfter, Before.Sample.Weights, byFactor);
        return new Dependence(Factors, byFactor);
    }

    public void Differentiate(Derivatives derivatives)
    {
        // An effect's own steps may read the weights too.
        if (derivatives.In(After.Sample.Weights) is double[] byWeight)
        {
            derivatives.Add(Factors, ThroughFactors(byWeight).Derivatives);
            Vectors.Multiply(byWeight, Factors, byWeight);
            derivatives.Add(Before.Sample.Weights, byWeight);
        }

        AddTerms(derivatives, derivatives.In(Factors)!);
    }

    protected abstract void FitFactors();

    /// <summary>Adds what each row contributes through the model. It may overwrite the derivatives given.</summary>
    protected abstract void AddTerms(Derivatives derivatives, double[] byFactor);
}
