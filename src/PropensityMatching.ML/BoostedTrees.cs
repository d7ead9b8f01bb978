using System.Globalization;

namespace PropensityMatching;

/// <summary>
/// Gradient-boosted trees from ML.NET (FastTree), for <see cref="PropensityModel.Learned"/> and
/// <see cref="PrognosticModel.Learned"/>. A fifth of each training set is held out to choose the number of trees. It is
/// immutable and safe to share between threads.
/// </summary>
public sealed class BoostedTrees : ILearner
{
    private readonly TreeSettings _settings;

    /// <summary>Up to 500 trees of 6 leaves, with at least 20 rows in a leaf and a learning rate of 0.1.</summary>
    public BoostedTrees()
        : this(new TreeSettings(MostTrees: 500, Leaves: 6, LeafSize: 20, LearningRate: 0.1))
    {
    }

    private BoostedTrees(TreeSettings settings) => _settings = settings;

    /// <summary>Sets the most trees that a model may have.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is below 1.</exception>
    public BoostedTrees WithMaxTrees(int trees)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(trees, 1);
        return new(_settings with { MostTrees = trees });
    }

    /// <summary>Sets the leaves of each tree. Two give a model without interactions.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is below 2.</exception>
    public BoostedTrees WithLeaves(int leaves)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(leaves, 2);
        return new(_settings with { Leaves = leaves });
    }

    /// <summary>Sets the fewest rows in a leaf.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is below 1.</exception>
    public BoostedTrees WithLeafSize(int rows)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rows, 1);
        return new(_settings with { LeafSize = rows });
    }

    /// <summary>Sets the share of each tree's correction that is kept.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The rate is not above 0 and at most 1.</exception>
    public BoostedTrees WithLearningRate(double rate) =>
        rate is > 0 and <= 1
            ? new(_settings with { LearningRate = rate })
            : throw new ArgumentOutOfRangeException(nameof(rate), rate, "The rate must be above 0 and at most 1.");

    /// <inheritdoc/>
    /// <remarks>Cancellation takes effect between models.</remarks>
    /// <exception cref="EstimationException">There are too few rows for one split.</exception>
    public Func<double[][], double[]> Train(TrainingSet training, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(training);
        return new TreeTraining(training, _settings).Run(cancellationToken).Predict;
    }

    /// <summary>The learner in words.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"boosted trees (up to {_settings.MostTrees} of {_settings.Leaves} leaves, "
            + $"{_settings.LeafSize} rows to a leaf, learning rate {_settings.LearningRate})");

    /// <summary>Whether the other has the same settings.</summary>
    public override bool Equals(object? obj) => obj is BoostedTrees other && _settings == other._settings;

    /// <inheritdoc/>
    public override int GetHashCode() => _settings.GetHashCode();
}
