using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// A multinomial logistic model, P(level k) = exp(xβₖ) / (1 + Σ exp(xβₗ)); with one indicator it is logistic
/// regression. The coefficients are β₁, β₂, … in turn, each with its intercept first.
/// </summary>
internal sealed class MultinomialRegression : NewtonSolver
{
    private const int Rows = Regressors.TileRows;

    // Blocks of tiles are fixed by the size of the design and added in order, so threads change no sum.
    private const int FewestTilesInBlock = 64;
    private const int MostBlocks = 16;
    private const int MostSums = 1 << 22;

    private const int RoughStride = 16;
    private const int RoughRowsPerCoefficient = 200 * RoughStride;

    // The exponentials of a row's linear predictors must have a finite sum.
    private const double LargestLinear = 300;

    private readonly double[][] _indicators;
    private readonly Execution _execution;
    private readonly int _width;
    private readonly int _size;
    private readonly int _tilesInBlock;

    // For each block: the likelihood, the gradient and the curvature, end to end. The first ends with the totals.
    private readonly double[][] _sums;
    private readonly Buffers?[] _buffers;
    private double[] _weights = [];
    private int _stride = 1;

    /// <param name="regressors">The predictors, of about unit size.</param>
    /// <param name="indicators">A 0/1 column for each level but the reference.</param>
    /// <param name="execution">The threads and the cancellation.</param>
    public MultinomialRegression(Regressors regressors, double[][] indicators, Execution execution)
        : base(indicators.Length * regressors.ColumnCount)
    {
        Regressors = regressors;
        _indicators = indicators;
        _execution = execution;
        _width = regressors.ColumnCount;
        _size = Coefficients.Length;

        int sums = 1 + _size + (_size * _size);
        int mostBlocks = Math.Clamp(MostSums / sums, 1, MostBlocks);
        _tilesInBlock = Math.Max(FewestTilesInBlock, (regressors.TileCount + mostBlocks - 1) / mostBlocks);
        _sums = Vectors.Zeros((regressors.TileCount + _tilesInBlock - 1) / _tilesInBlock, sums);
        _buffers = new Buffers?[execution.Threads];
    }

    public Regressors Regressors { get; }

    /// <summary>The precision of a normal prior on each slope; 0 for maximum likelihood.</summary>
    public double PriorPrecision { get; init; }

    protected override ReadOnlySpan<double> Gradient => _sums[0].AsSpan(1, _size);

    protected override ReadOnlySpan<double> Curvature => _sums[0].AsSpan(1 + _size);

    /// <summary>Fits to the predictors as they stand, starting from the last fit or from a nearby one.</summary>
    public bool TryFit(double[] weights, MultinomialRegression? nearby = null)
    {
        _weights = weights;
        return nearby is null ? Maximize(Vectors.Sum(weights)) : MaximizeFrom(nearby, Vectors.Sum(weights));
    }

    /// <summary>Starts from the levels' shares, or on long data from a fit to some of the rows.</summary>
    public void Start(double[] weights)
    {
        double[] totals = Array.ConvertAll(_indicators, members => Vectors.Dot(members, weights));
        double ofReference = Vectors.Sum(weights) - totals.Sum();
        if (weights.Length >= (long)RoughRowsPerCoefficient * _size)
        {
            _weights = weights;
            _stride = RoughStride;
            bool converged = Maximize(Vectors.Sum(weights) / RoughStride);
            _stride = 1;
            if (converged && Divergence.IsEmpty && !Enumerable.Range(0, _size).Any(IsAliased))
            {
                return;
            }
        }

        Array.Clear(Coefficients);
        for (int level = 0; level < totals.Length; level++)
        {
            Coefficients[level * _width] = Math.Log(totals[level] / ofReference);
        }
    }

    /// <summary>Writes each row's probability of each level, with the reference's last.</summary>
    public void Predict(double[] coefficients, double[][] chances) => _execution.For(_sums.Length, (block, worker) =>
    {
        Buffers buffers = BuffersOf(worker);
        for (int index = block * _tilesInBlock; index < EndOf(block); index++)
        {
            PredictTile(Regressors.Tile(index, buffers.Tile), coefficients, buffers);
            for (int level = 0; level < chances.Length; level++)
            {
                Span<double> ofTile = chances[level].AsSpan(index * Rows, Regressors.RowsIn(index));
                buffers.Probabilities[level].AsSpan(0, ofTile.Length).CopyTo(ofTile);
            }
        }
    });

    protected override double Evaluate(bool withCurvature)
    {
        _execution.For(_sums.Length, (block, worker) => SumBlock(block, BuffersOf(worker), withCurvature));
        for (int block = 1; block < _sums.Length; block++)
        {
            Vectors.AddMultiple(_sums[0], 1, _sums[block], _sums[0]);
        }

        MirrorWithinBlocks(_sums[0].AsSpan(1 + _size));
        return _sums[0][0] + AddPrior(_sums[0].AsSpan(1, _size), _sums[0].AsSpan(1 + _size));
    }

    // The gradient is Xᵀw(yₖ − pₖ), and block (k, l) of the curvature is Xᵀ diag(w pₖ ([k = l] − pₗ)) X.
    [MethodImpl(Hot)]
    private void SumBlock(int block, Buffers buffers, bool withCurvature)
    {
        Span<double> sums = _sums[block];
        sums.Clear();
        for (int index = block * _tilesInBlock; index < EndOf(block); index += _stride)
        {
            _execution.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> tile = Regressors.Tile(index, buffers.Tile);
            PredictTile(tile, Coefficients, buffers);
            TakeTile(_weights, index, buffers.Weights);
            sums[0] += WeightedLogSum(buffers.Probabilities[^1], buffers.Weights);

            for (int level = 0; level < _indicators.Length; level++)
            {
                TakeTile(_indicators[level], index, buffers.Loadings);
                Vectors.Multiply(buffers.Loadings, buffers.Weights, buffers.Loadings);
                sums[0] += Vectors.Dot(buffers.Loadings, buffers.Linear[level]);

                Vectors.Multiply(buffers.Weights, buffers.Probabilities[level], buffers.Expected);
                Vectors.AddMultiple(buffers.Loadings, -1, buffers.Expected, buffers.Loadings);
                TileKernels.AddProducts(tile, buffers.Loadings, sums.Slice(1 + (level * _width), _width));

                for (int other = 0; other <= level && withCurvature; other++)
                {
                    Vectors.Rescale(buffers.Probabilities[other], other == level ? 1 : 0, -1, buffers.Loadings);
                    Vectors.Multiply(buffers.Loadings, buffers.Expected, buffers.Loadings);
                    TileKernels.AddGram(tile, buffers.Loadings, sums[(1 + _size + CornerOf(level, other))..], _size);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    private void PredictTile(ReadOnlySpan<double> tile, double[] coefficients, Buffers buffers)
    {
        double[] ofReference = buffers.Probabilities[^1];
        Array.Fill(ofReference, 1);
        for (int level = 0; level < _indicators.Length; level++)
        {
            double[] linear = buffers.Linear[level];
            double[] odds = buffers.Probabilities[level];
            TileKernels.Combine(tile, coefficients.AsSpan(level * _width, _width), linear);
            for (int i = 0; i < Rows; i += Width)
            {
                Vector<double> bounded = Clamp(LoadWhole(linear, i), Of(-LargestLinear), Of(LargestLinear));
                Vector<double> ofLevel = Exp(bounded);
                StoreWhole(bounded, linear, i);
                StoreWhole(ofLevel, odds, i);
                StoreWhole(LoadWhole(ofReference, i) + ofLevel, ofReference, i);
            }
        }

        for (int i = 0; i < Rows; i += Width)
        {
            StoreWhole(Of(1) / LoadWhole(ofReference, i), ofReference, i);
        }

        foreach (double[] odds in buffers.Probabilities.AsSpan(..^1))
        {
            Vectors.Multiply(odds, ofReference, odds);
        }
    }

    [MethodImpl(Hot)]
    private static double WeightedLogSum(double[] values, double[] weights)
    {
        Vector<double> sum = default;
        for (int i = 0; i < Rows; i += Width)
        {
            sum = MultiplyAdd(LoadWhole(weights, i), Log(LoadWhole(values, i)), sum);
        }

        return Vector.Sum(sum);
    }

    private void TakeTile(double[] values, int index, Span<double> zeroPadded)
    {
        int rows = Regressors.RowsIn(index);
        values.AsSpan(index * Rows, rows).CopyTo(zeroPadded);
        zeroPadded[rows..].Clear();
    }

    // Each block is symmetric, and the kernel sums its lower triangle.
    private void MirrorWithinBlocks(Span<double> curvature)
    {
        for (int level = 1; level < _indicators.Length; level++)
        {
            for (int other = 0; other < level; other++)
            {
                Span<double> block = curvature[CornerOf(level, other)..];
                for (int row = 1; row < _width; row++)
                {
                    for (int column = 0; column < row; column++)
                    {
                        block[(column * _size) + row] = block[(row * _size) + column];
                    }
                }
            }
        }
    }

    private double AddPrior(Span<double> gradient, Span<double> curvature)
    {
        double logPrior = 0;
        for (int index = 0; index < _size; index++)
        {
            double precision = index % _width == 0 ? 0 : PriorPrecision;
            logPrior -= precision * Coefficients[index] * Coefficients[index] / 2;
            gradient[index] -= precision * Coefficients[index];
            curvature[(index * _size) + index] += precision;
        }

        return logPrior;
    }

    private int CornerOf(int level, int other) => (level * _width * _size) + (other * _width);

    private int EndOf(int block) => Math.Min(Regressors.TileCount, (block + 1) * _tilesInBlock);

    private Buffers BuffersOf(int worker) =>
        _buffers[worker] ??= new Buffers(Regressors.NewScratch(), _indicators.Length);

    private sealed class Buffers(double[] tile, int levels)
    {
        public double[] Tile { get; } = tile;

        public double[][] Linear { get; } = Vectors.Zeros(levels, Rows);

        public double[][] Probabilities { get; } = Vectors.Zeros(levels + 1, Rows);

        public double[] Weights { get; } = new double[Rows];

        public double[] Expected { get; } = new double[Rows];

        public double[] Loadings { get; } = new double[Rows];
    }
}
