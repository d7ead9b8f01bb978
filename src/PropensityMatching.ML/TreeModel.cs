using Microsoft.ML.Trainers.FastTree;

namespace PropensityMatching;

/// <summary>
/// Trained trees. ML.NET's own prediction gives neither the value after each tree nor safety between threads.
/// </summary>
/// <param name="Trees">Each tree, with its weight in the sum.</param>
/// <param name="Medians">What was taken from each column.</param>
/// <param name="Offset">The linear predictor is this, plus the sum of the trees times the scale.</param>
/// <param name="Scale">See <paramref name="Offset"/>.</param>
/// <param name="IsLogistic">Whether the linear predictor is the logit of the mean, and not the mean.</param>
internal sealed record TreeModel(
    (RegressionTree Tree, double Weight)[] Trees, double[] Medians, double Offset, double Scale, bool IsLogistic)
{
    /// <summary>Keeps a probability strictly between 0 and 1.</summary>
    private const double LargestLogit = 30;

    public static (RegressionTree, double)[] TreesOf(RegressionTreeEnsemble ensemble) =>
        [.. ensemble.Trees.Zip(ensemble.TreeWeights)];

    public static float[] Features(double[] row, double[] medians) =>
        [.. row.Select((value, column) => (float)(value - medians[column]))];

    public double[] Predict(double[][] rows) => Array.ConvertAll(rows, row =>
    {
        float[] features = Features(row, Medians);
        return MeanAt(Trees.Sum(each => each.Weight * LeafValue(each.Tree, features)));
    });

    /// <summary>The predictions of the first tree, then of the first two, and so on.</summary>
    public IEnumerable<double[]> PredictByStage(double[][] rows)
    {
        float[][] features = Array.ConvertAll(rows, row => Features(row, Medians));
        double[] sums = new double[rows.Length];
        foreach ((RegressionTree tree, double weight) in Trees)
        {
            for (int row = 0; row < sums.Length; row++)
            {
                sums[row] += weight * LeafValue(tree, features[row]);
            }

            yield return Array.ConvertAll(sums, MeanAt);
        }
    }

    // A child that is a leaf is stored as the bitwise complement of its number.
    private static double LeafValue(RegressionTree tree, float[] features)
    {
        int node = tree.NumberOfNodes == 0 ? ~0 : 0;
        while (node >= 0)
        {
            bool goesLeft = features[tree.NumericalSplitFeatureIndexes[node]] <= tree.NumericalSplitThresholds[node];
            node = goesLeft ? tree.LeftChild[node] : tree.RightChild[node];
        }

        return tree.LeafValues[~node];
    }

    private double MeanAt(double sum)
    {
        double predictor = Offset + (Scale * sum);
        return IsLogistic ? 1 / (1 + Math.Exp(-Math.Clamp(predictor, -LargestLogit, LargestLogit))) : predictor;
    }
}
