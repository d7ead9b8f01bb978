namespace PropensityMatching;

/// <summary>A lasso followed from large penalties to small, which decides what terms its fit may use.</summary>
internal abstract class LassoPath(LassoFit fit)
{
    public LassoFit Fit => fit;

    /// <summary>Each penalty as a share of the one before.</summary>
    public abstract double Ratio { get; }

    /// <summary>Fits the unpenalised terms, and gives the least penalty that keeps out all others.</summary>
    public abstract double Start();

    /// <summary>Moves to the next penalty, closely enough to judge its predictions.</summary>
    public abstract void Advance(double penalty);

    /// <summary>Completes the fit at the last penalty.</summary>
    public virtual void Finish(double penalty)
    {
    }

    /// <summary>The loss of the model as it stands, in the rows of the given weights.</summary>
    public virtual double Loss(double[] weights) => fit.Loss.Total(fit.Predictors, weights);

    /// <summary>The model as it stands, which later steps leave alone.</summary>
    public abstract LearnedModel Model();

    /// <summary>The response's standard deviation, against which a slope is small or not.</summary>
    protected double ResponseDeviation()
    {
        double mean = Vectors.Dot(fit.Loss.Response, fit.Weights);
        double deviation = Math.Sqrt(Vectors.SquaresAbout(mean, fit.Loss.Response, fit.Weights));

        // A constant response leaves only rounding error, which is not worth fitting.
        return Math.Max(deviation, fit.Loss.IsBinary ? 0.01 : 1e-6 * Math.Abs(mean));
    }
}
