using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>Tiles stored end to end from the start of a cache line, so that a pass streams through them.</summary>
internal sealed class KeptTiles
{
    private const int CacheLine = 64;

    private readonly double[] _values;
    private readonly int _start;
    private readonly int _tileSize;

    public KeptTiles(Regressors regressors, Func<int, double[], double[]> fill)
    {
        double[] scratch = regressors.NewScratch();
        _tileSize = scratch.Length;
        _values = Arrays.Uninitialized<double>((_tileSize * regressors.TileCount) + (CacheLine / sizeof(double)));

        // Should the collector move the array, only speed is lost.
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_values, 0) & (CacheLine - 1)) / sizeof(double);
        for (int tile = 0; tile < regressors.TileCount; tile++)
        {
            fill(tile, scratch).CopyTo(_values, _start + (tile * _tileSize));
        }
    }

    public ReadOnlySpan<double> this[int tile] => _values.AsSpan(_start + (tile * _tileSize), _tileSize);
}
