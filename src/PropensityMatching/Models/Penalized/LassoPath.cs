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
}
