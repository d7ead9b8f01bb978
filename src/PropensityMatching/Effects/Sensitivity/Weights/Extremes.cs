namespace PropensityMatching;

/// <summary>The arms' values under the hidden bias that makes their contrast least, or greatest.</summary>
/// <param name="open">The weights that the bias changes.</param>
/// <param name="gamma">Its strength.</param>
/// <param name="sign">1 for the greatest contrast, and −1 for the least.</param>
internal abstract class Extremes(OpenWeights open, double gamma, int sign)
{
    /// <summary>The value of each arm at the last <see cref="Evaluate"/>.</summary>
    public double[] Values { get; } = new double[2];

    protected OpenWeights Open => open;

    protected double Gamma => gamma;

    protected int Sign => sign;

    /// <summary>The sample under the bias, whose weights a subclass writes.</summary>
    protected FittedSample Biased { get; } = open.Fit.WithBlankWeights();

    public abstract void Evaluate();

    /// <summary>The influence on one arm's value, in the weights without bias.</summary>
    public abstract Influence Linearize(int arm);

    /// <summary>The same for a replica of the sample.</summary>
    public abstract Extremes For(OpenWeights replica);

    /// <summary>1 if the arm's value is to be raised, and −1 if lowered.</summary>
    protected int DirectionOf(int arm) => arm == Cohort.Treated ? sign : -sign;
}
