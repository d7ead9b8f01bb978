using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The cosine of the angle between each two of some vectors, from one pass over them.</summary>
internal sealed class Cosines
{
    private const int TileRows = Regressors.TileRows;

    private readonly int _count;
    private readonly double[] _products;

    /// <param name="vectors">Of one length.</param>
    /// <param name="thresholds">If given, each entry counts as 1 if it is larger than its vector's, or else 0.</param>
    [MethodImpl(Lanes.Hot)]
    public Cosines(double[][] vectors, double[]? thresholds = null)
    {
        _count = vectors.Length;
        _products = new double[_count * _count];
        double[] tile = new double[_count * TileRows];
        double[] isRow = new double[TileRows];
        for (int start = 0; start < vectors[0].Length; start += TileRows)
        {
            int rows = Math.Min(TileRows, vectors[0].Length - start);
            for (int vector = 0; vector < _count; vector++)
            {
                for (int row = 0; row < rows; row++)
                {
                    double entry = vectors[vector][start + row];
                    tile[(vector * TileRows) + row] =
                        thresholds is null ? entry : Math.Abs(entry) > thresholds[vector] ? 1 : 0;
                }
            }

            Array.Clear(isRow);
            Array.Fill(isRow, 1, 0, rows);
            TileKernels.AddGram(tile, isRow, _products, _count);
        }
    }

    public double Of(int first, int second) =>
        Product(first, second) / Math.Sqrt(Product(first, first) * Product(second, second));

    private double Product(int first, int second) =>
        _products[(Math.Max(first, second) * _count) + Math.Min(first, second)];
}
