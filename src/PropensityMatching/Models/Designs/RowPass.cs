using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// One fused pass over the rows of a regression, in buffers that are reused. Blocks of rows are fixed by the row
/// count and added in order, so sums are the same on any number of threads.
/// </summary>
internal sealed class RowPass
{
    private const int Rows = Regressors.TileRows;
    private const int FewestTilesInBlock = 64;
    private const int MostBlocks = 32;

    private readonly Execution _execution;
    private readonly int _size;
    private readonly int _tilesInBlock;
    private readonly double[][] _blockSums;
    private readonly Buffers?[] _buffers;
    private readonly Action<int, int> _sumBlock;
    private readonly Action<int, int> _predictBlock;

    // The arguments of the running pass are fields, because a closure would allocate in the replicate loop.
    private Family _family = Family.Gaussian;
    private double[]? _coefficients;
    private double[] _response = [];
    private double[] _weights = [];
    private double[] _linear = [];
    private (BinaryFamily Family, double[] Means)? _inverse;
    private bool _withCurvature;

    public RowPass(Regressors regressors, Execution execution)
    {
        (Regressors, _execution, _size) = (regressors, execution, regressors.ColumnCount);
        _tilesInBlock = Math.Max(FewestTilesInBlock, (regressors.TileCount + MostBlocks - 1) / MostBlocks);
        int blocks = (regressors.TileCount + _tilesInBlock - 1) / _tilesInBlock;
        _blockSums = Vectors.Zeros(blocks, 1 + _size + (_size * _size));
        _buffers = new Buffers?[Math.Min(execution.Threads, blocks)];
        (_sumBlock, _predictBlock) = (SumBlock, PredictBlock);
    }

    public Regressors Regressors { get; }

    /// <summary>Sums cover one tile in so many: more than 1 only for a rough first fit.</summary>
    public int Stride { get; set; } = 1;

    public double LogLikelihood => _blockSums[0][0];

    public Span<double> Gradient => _blockSums[0].AsSpan(1, _size);

    /// <summary>The negative Hessian, row-major, valid in its lower triangle.</summary>
    public Span<double> Curvature => _blockSums[0].AsSpan(1 + _size);

    /// <summary>Sums the gradient at the coefficients, and on request the likelihood and curvature too.</summary>
    public void Sum(Family family, double[]? coefficients, double[] response, double[] weights, bool withCurvature)
    {
        (_family, _coefficients, _withCurvature) = (family, coefficients, withCurvature);
        (_response, _weights) = (response, weights);
        _execution.For(_blockSums.Length, _sumBlock);
        for (int block = 1; block < _blockSums.Length; block++)
        {
            Vectors.AddMultiple(_blockSums[0], 1, _blockSums[block], _blockSums[0]);
        }
    }

    /// <summary>Sets <see cref="Gradient"/> to Xᵀ values, and <see cref="Curvature"/> to Xᵀ diag(weights) X.</summary>
    public void SumMoments(double[] values, double[]? weights) =>
        Sum(Family.Moments, null, values, weights ?? values, withCurvature: weights is not null);

    /// <summary>Writes X × coefficients, and on request its image under a binary family's inverse link.</summary>
    public void Predict(double[] coefficients, double[] linear, (BinaryFamily Family, double[] Means)? inverse = null)
    {
        (_coefficients, _linear, _inverse) = (coefficients, linear, inverse);
        _execution.For(_blockSums.Length, _predictBlock);
    }

    [MethodImpl(Lanes.Hot)]
    private void SumBlock(int block, int worker)
    {
        Buffers buffers = BuffersOf(worker);
        double[] sums = _blockSums[block];
        Array.Clear(sums);
        for (int index = block * _tilesInBlock, end = EndOf(block); index < end; index += Stride)
        {
            ReadOnlySpan<double> tile = Regressors.Tile(index, buffers.Tile);
            if (_coefficients is not null)
            {
                TileKernels.Combine(tile, _coefficients, buffers.Linear);
            }

            int rows = Regressors.RowsIn(index);
            ReadOnlySpan<double> response = WholeTile(_response, index * Rows, rows, buffers.Response);
            ReadOnlySpan<double> weights = WholeTile(_weights, index * Rows, rows, buffers.Weights);
            sums[0] += _family.Differentiate(
                buffers.Linear,
                response,
                weights,
                buffers.Slopes,
                _withCurvature ? buffers.Curvatures : default);
            TileKernels.AddProducts(tile, buffers.Slopes, sums.AsSpan(1, _size));
            if (_withCurvature)
            {
                TileKernels.AddGram(tile, buffers.Curvatures, sums.AsSpan(1 + _size), _size);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void PredictBlock(int block, int worker)
    {
        Buffers buffers = BuffersOf(worker);
        for (int index = block * _tilesInBlock, end = EndOf(block); index < end; index++)
        {
            int rows = Regressors.RowsIn(index);
            Span<double> linear = _linear.AsSpan(index * Rows, rows);
            TileKernels.Combine(
                Regressors.Tile(index, buffers.Tile),
                _coefficients,
                rows == Rows ? linear : buffers.Linear);
            if (rows < Rows)
            {
                buffers.Linear.AsSpan(0, rows).CopyTo(linear);
            }

            if (_inverse is var (family, means))
            {
                family.Invert(linear, means.AsSpan(index * Rows, rows));
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static ReadOnlySpan<double> WholeTile(double[] values, int start, int rows, double[] zeroPadded)
    {
        if (rows == Rows)
        {
            return values.AsSpan(start, Rows);
        }

        values.AsSpan(start, rows).CopyTo(zeroPadded);
        return zeroPadded;
    }

    private int EndOf(int block) => Math.Min(Regressors.TileCount, (block + 1) * _tilesInBlock);

    private Buffers BuffersOf(int worker) => _buffers[worker] ??= new Buffers(Regressors.NewScratch());

    private sealed class Buffers(double[] tile)
    {
        public double[] Tile { get; } = tile;

        public double[] Linear { get; } = new double[Rows];

        public double[] Response { get; } = new double[Rows];

        public double[] Weights { get; } = new double[Rows];

        public double[] Slopes { get; } = new double[Rows];

        public double[] Curvatures { get; } = new double[Rows];
    }
}
