namespace PropensityMatching.Tests;

/// <summary>A learner that is one function.</summary>
internal sealed class Learner(Func<TrainingSet, Func<double[][], double[]>> train) : ILearner
{
    public static Learner Predicting(Func<double[], double> value) => new(_ => rows => [.. rows.Select(value)]);

    public Func<double[][], double[]> Train(TrainingSet training, CancellationToken cancellationToken) =>
        train(training);

    public override string ToString() => "a test's learner";
}
