namespace PropensityMatching;

/// <summary>
/// A way to predict a response from columns of numbers, such as boosted trees. A study cross-fits it: each row is
/// scored by a model that was trained without that row's fold.
/// </summary>
/// <remarks>
/// Folds are trained on several threads at once, so training must not change the learner. Its
/// <see cref="object.ToString"/> names it in results.
/// </remarks>
public interface ILearner
{
    /// <summary>Trains a model.</summary>
    /// <param name="training">The rows to learn from.</param>
    /// <param name="cancellationToken">Signals that the fit is no longer wanted.</param>
    /// <returns>
    /// A function from rows, laid out as <see cref="TrainingSet.Rows"/>, to the expected response of each: the
    /// probability of a 1, if the response is binary.
    /// </returns>
    Func<double[][], double[]> Train(TrainingSet training, CancellationToken cancellationToken);
}
