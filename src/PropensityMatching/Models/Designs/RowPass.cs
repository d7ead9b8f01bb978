using System.Diagnostics.CodeAnalysis;

namespace PropensityMatching;

/// <summary>
/// One fused pass over the rows of a regression, in buffers that it owns and reuses. Blocks of rows are fixed by the
/// size of the design and added in order, so sums are the same on any number of threads.
/// </summary>
internal sealed partial class RowPass
{
    private const int Rows = Regressors.TileRows;
    private const int FewestTilesInBlock = 64;
    private const int MostBlocks = 32;

    // Each block has a curvature matrix, so a wide design gets fewer. Sparse passes are quick, and need fewer still.
    private const int MostDenseSums = 1 << 24;
    private const int MostSparseSums = 1 << 20;

    /// <summary>Stands for a response or weights of 1 in every row.</summary>
    public static readonly double[] AllOnes = [1];

    private readonly Execution _execution;
    private readonly Regressors _dense;
    private readonly MixedColumns? _mixed;
    private readonly int _size;
    private readonly int _tilesInBlock;
    private readonly double[] _coefficients;
    private readonly Buffers?[] _buffers;
    private readonly Action<int, int> _sumBlock;
    private readonly Action<int, int> _predictBlock;

    // The likelihood, the gradient and the curvature, end to end: of each block by place, and of all in the
    // formula's order. Without sparse columns those orders agree, and the totals are the first block's array.
    // The room for the curvature is added by the first pass that sums it.
    private double[][] _blockSums;
    private double[] _totals;

    // The arguments of the running pass are fields, because a closure would allocate in the replicate loop.
    private Family _family = Family.Gaussian;
    private bool _hasCoefficients;
    private bool _withCurvature;
    private double[] _response = [];
    private double[] _weights = [];
    private double[] _linear = [];
    private (BinaryFamily Family, double[] Means)? _inverse;

    public RowPass(Regressors regressors, Execution execution)
    {
        Regressors = regressors;
        _execution = execution;
        _dense = regressors.DensePart;
        _mixed = regressors as MixedColumns;
        _size = regressors.ColumnCount;

        int sums = 1 + _size + (_size * _size);
        int mostBlocks = Math.Clamp((_mixed is null ? MostDenseSums : MostSparseSums) / sums, 1, MostBlocks);
        _tilesInBlock = Math.Max(FewestTilesInBlock, (regressors.TileCount + mostBlocks - 1) / mostBlocks);
        int blocks = (regressors.TileCount + _tilesInBlock - 1) / _tilesInBlock;
        AllocateSums(blocks);
        _coefficients = new double[_size];
        _buffers = new Buffers?[Math.Min(execution.Threads, blocks)];
        _sumBlock = SumBlock;
        _predictBlock = PredictBlock;
    }

    public Regressors Regressors { get; }

    /// <summary>Sums cover one tile in so many: more than 1 only for a rough first look.</summary>
    public int Stride { get; set; } = 1;

    public double LogLikelihood => _blockSums[0][0];

    public Span<double> Gradient => _totals.AsSpan(1, _size);

    /// <summary>The negative Hessian of the last pass that summed it, row-major, valid in its lower triangle.</summary>
    public Span<double> Curvature => _totals.AsSpan(1 + _size);

    private int SummedLength => 1 + _size + (_withCurvature ? _size * _size : 0);

    /// <summary>Sums the gradient at the coefficients, and on request the likelihood and curvature too.</summary>
    public void Sum(Family family, double[]? coefficients, double[] response, double[] weights, bool withCurvature)
    {
        _family = family;
        _response = response;
        _weights = weights;
        _withCurvature = withCurvature;
        Take(coefficients);
        if (_totals.Length < SummedLength)
        {
            AllocateSums(_blockSums.Length);
        }

        _execution.For(_blockSums.Length, _sumBlock);

        Span<double> sums = _blockSums[0].AsSpan(0, SummedLength);
        for (int block = 1; block < _blockSums.Length; block++)
        {
            Vectors.AddMultiple(sums, 1, _blockSums[block], sums);
        }

        _mixed?.ToFormulaOrder(sums.Slice(1, _size), Gradient);
        if (withCurvature)
        {
            _mixed?.MatrixToFormulaOrder(sums[(1 + _size)..], Curvature);
        }
    }

    /// <summary>Sets <see cref="Gradient"/> to Xᵀ values, and <see cref="Curvature"/> to Xᵀ diag(weights) X.</summary>
    public void SumMoments(double[] values, double[]? weights) =>
        Sum(Family.Moments, null, values, weights ?? values, withCurvature: weights is not null);

    /// <summary>Writes X × coefficients, and on request its image under a binary family's inverse link.</summary>
    public void Predict(double[] coefficients, double[] linear, (BinaryFamily Family, double[] Means)? inverse = null)
    {
        _linear = linear;
        _inverse = inverse;
        Take(coefficients);
        _execution.For(_blockSums.Length, _predictBlock);
    }

    [MemberNotNull(nameof(_blockSums), nameof(_totals))]
    private void AllocateSums(int blocks)
    {
        _blockSums = Vectors.Zeros(blocks, SummedLength);
        _totals = _mixed is null ? _blockSums[0] : new double[SummedLength];
    }

    private void Take(double[]? coefficients)
    {
        _hasCoefficients = coefficients is not null;
        if (coefficients is not null && _mixed is not null)
        {
            _mixed.ToPlaces(coefficients, _coefficients);
            return;
        }

        coefficients?.CopyTo(_coefficients, 0);
    }

    private int EndOf(int block) => Math.Min(Regressors.TileCount, (block + 1) * _tilesInBlock);

    private Buffers BuffersOf(int worker) => _buffers[worker] ??= new Buffers(_dense.NewScratch());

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
