using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;

namespace PropensityMatching;

/// <summary>
/// Trains one model of boosted trees. ML.NET works in single precision, so it gets the columns about their medians and
/// a continuous response standardized: a date or a large total would otherwise lose its digits.
/// </summary>
internal sealed class TreeTraining
{
    private const int ValidationEvery = 5;
    private const int FirstTrial = 80;
    private const int TreesPastBest = 20;

    /// <summary>The time of a split grows with the bins, of which ML.NET's own default is 255.</summary>
    private const int MostBins = 48;

    private readonly TrainingSet _training;
    private readonly TreeSettings _settings;
    private readonly double[] _medians;
    private readonly double _mean;
    private readonly double _deviation;

    public TreeTraining(TrainingSet training, TreeSettings settings)
    {
        _training = training;
        _settings = settings;
        _medians = [.. training.ColumnNames.Select((_, column) => Median(training.Rows.Select(row => row[column])))];
        _mean = WeightedMean(response => response);
        _deviation = Math.Sqrt(WeightedMean(response => Math.Pow(response - _mean, 2)));
    }

    public TreeModel Run(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        double[][] rows = _training.Rows;
        double[] response = _training.Response;
        var constant = new TreeModel([], _medians, _mean, Scale: 0, IsLogistic: false);
        if (Array.TrueForAll(rows, row => row.AsSpan().SequenceEqual(rows[0])) || response.Min() == response.Max())
        {
            return constant;
        }

        // Every fifth row in the order of the response, so that both parts have its whole range.
        int[] sorted = [.. Enumerable.Range(0, rows.Length).OrderBy(row => response[row])];
        int[] heldOut = [.. sorted.Where((_, position) => position % ValidationEvery == ValidationEvery / 2)];
        int[] fitted = [.. sorted.Except(heldOut)];
        if (fitted.Length < Math.Max(ValidationEvery, 2L * _settings.LeafSize))
        {
            throw new EstimationException(
                $"Boosted trees cannot learn from {rows.Length} rows with {_settings.LeafSize} to a leaf. Lower that "
                    + "with WithLeafSize, or use a Flexible or linear model.");
        }

        int trees = BestCount(fitted, heldOut, cancellation);
        return trees == 0 ? constant : Grow(sorted, trees);
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>
    /// The number of trees of least held-out loss. Longer trials follow while the loss is still falling.
    /// </summary>
    private int BestCount(int[] fitted, int[] heldOut, CancellationToken cancellation)
    {
        double[][] rows = Array.ConvertAll(heldOut, row => _training.Rows[row]);
        for (long trial = FirstTrial; ; trial *= 3)
        {
            int trees = (int)Math.Min(trial, _settings.MostTrees);
            double[] losses =
            [
                Loss(heldOut, Array.ConvertAll(heldOut, _ => _mean)),
                .. Grow(fitted, trees).PredictByStage(rows).Select(means => Loss(heldOut, means)),
            ];
            cancellation.ThrowIfCancellationRequested();
            int best = Array.IndexOf(losses, losses.Min());
            if (best + TreesPastBest <= trees || trees == _settings.MostTrees)
            {
                return best;
            }
        }
    }

    private double WeightedMean(Func<double, double> value) =>
        _training.Response.Zip(_training.Weights, (response, weight) => value(response) * weight).Sum()
        / _training.Weights.Sum();

    private double Loss(int[] rows, double[] means)
    {
        double Of(double response, double mean) =>
            _training.IsBinary ? -Math.Log(response == 1 ? mean : 1 - mean) : Math.Pow(response - mean, 2);

        return rows.Zip(means, (row, mean) => _training.Weights[row] * Of(_training.Response[row], mean)).Sum();
    }

    private TreeModel Grow(int[] rows, int trees)
    {
        var context = new MLContext(_training.Seed);
        SchemaDefinition schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType =
            new VectorDataViewType(NumberDataViewType.Single, _medians.Length);
        IDataView data = context.Data.LoadFromEnumerable(Array.ConvertAll(rows, ExampleOf), schema);
        if (_training.IsBinary)
        {
            var options = Configure(new FastTreeBinaryTrainer.Options(), nameof(Example.IsOne), trees);
            var model = context.BinaryClassification.Trainers.FastTree(options).Fit(data).Model;
            return new TreeModel(
                TreeModel.TreesOf(model.SubModel.TrainedTreeEnsemble),
                _medians,
                -model.Calibrator.Offset,
                -model.Calibrator.Slope,
                IsLogistic: true);
        }

        RegressionTreeEnsemble ensemble = context.Regression.Trainers
            .FastTree(Configure(new FastTreeRegressionTrainer.Options(), nameof(Example.Standardized), trees))
            .Fit(data).Model.TrainedTreeEnsemble;
        return new TreeModel(TreeModel.TreesOf(ensemble), _medians, _mean, _deviation, IsLogistic: false);
    }

    private TOptions Configure<TOptions>(TOptions options, string label, int trees)
        where TOptions : BoostedTreeOptions
    {
        options.LabelColumnName = label;
        options.ExampleWeightColumnName = nameof(Example.Weight);
        options.NumberOfTrees = trees;
        options.NumberOfLeaves = _settings.Leaves;
        options.MinimumExampleCountPerLeaf = _settings.LeafSize;
        options.LearningRate = _settings.LearningRate;
        options.MaximumBinCountPerFeature = MostBins;

        // More threads could change the order of its sums, and so the trees.
        options.NumberOfThreads = 1;
        options.DiskTranspose = false;
        return options;
    }

    private Example ExampleOf(int row) => new(
        TreeModel.Features(_training.Rows[row], _medians),
        (float)((_training.Response[row] - _mean) / _deviation),
        _training.Response[row] == 1,
        (float)_training.Weights[row]);

    private sealed record Example(float[] Features, float Standardized, bool IsOne, float Weight);
}
