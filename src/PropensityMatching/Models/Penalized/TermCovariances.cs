using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>
/// Σ v (x − x̄)(z − z̄) for each pair of terms of a changing working set, where v is the rows' curvature. A pair is
/// computed once, and again only when v has drifted: old values slow a Newton method, but do not move its limit.
/// </summary>
internal sealed class TermCovariances
{
    /// <summary>The share of the total curvature that may have moved.</summary>
    private const double LargestDrift = 0.15;

    private LassoTerm[] _terms = [];
    private double[][] _matrix = [];
    private double[] _weights = [];
    private Vector<double>[] _tile = [];
    private int _idleUpdates;

    /// <summary>Σ v.</summary>
    public double TotalWeight { get; private set; }

    /// <summary>Each term's x̄.</summary>
    public double[] Means { get; private set; } = [];

    /// <summary>One term's covariances with all. The array may be longer than the working set.</summary>
    public double[] Of(int term) => _matrix[term];

    /// <summary>Follows the working set, which has lost terms anywhere and gained them at its end.</summary>
    public void Update(List<LassoTerm> terms, double[] curvatures)
    {
        // Many steps on the same terms mean slow progress, as when a few rows near separation: be exact then.
        _idleUpdates = terms.SequenceEqual(_terms) ? _idleUpdates + 1 : 0;
        if (_weights.Length == 0 || Drift(curvatures) > (_idleUpdates > 5 ? 0 : LargestDrift))
        {
            _weights = [.. curvatures];
            _terms = [];
            TotalWeight = Vectors.Sum(_weights);
        }

        int known = KeepShared(terms);
        _terms = [.. terms];
        for (int first = known; first < terms.Count; first += Lanes.Width)
        {
            Compute(first, Math.Min(Lanes.Width, terms.Count - first));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private double Drift(double[] curvatures)
    {
        double moved = 0;
        for (int row = 0; row < curvatures.Length; row++)
        {
            moved += Math.Abs(curvatures[row] - _weights[row]);
        }

        return moved / TotalWeight;
    }

    /// <summary>
    /// Closes up the values of the terms that remain, makes room for the rest, and counts the former.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private int KeepShared(List<LassoTerm> terms)
    {
        List<int> kept = [];
        for (int old = 0; old < _terms.Length && kept.Count < terms.Count; old++)
        {
            if (_terms[old] == terms[kept.Count])
            {
                kept.Add(old);
            }
        }

        double[][] matrix = new double[terms.Count][];
        double[] means = new double[terms.Count];
        for (int term = 0; term < terms.Count; term++)
        {
            double[] old = term < kept.Count ? _matrix[kept[term]] : [];
            matrix[term] = old.Length >= terms.Count ? old : new double[terms.Count * 3 / 2];
            if (term < kept.Count)
            {
                means[term] = Means[kept[term]];
                for (int other = 0; other < kept.Count; other++)
                {
                    matrix[term][other] = old[kept[other]];
                }
            }
        }

        _matrix = matrix;
        Means = means;
        return kept.Count;
    }

    /// <summary>Lays v × x of a few new terms side by side, so that one pass over an earlier term serves all.</summary>
    [MethodImpl(Lanes.Innermost)]
    private void Compute(int first, int count)
    {
        if (_tile.Length == 0)
        {
            _tile = new Vector<double>[_weights.Length];
        }

        Span<double> lanes = MemoryMarshal.Cast<Vector<double>, double>(_tile.AsSpan());
        lanes.Clear();
        for (int lane = 0; lane < count; lane++)
        {
            Predictor column = _terms[first + lane].Column;
            Means[first + lane] = column.Dot(_weights) / TotalWeight;
            for (int entry = 0; entry < column.Count; entry++)
            {
                int row = column.RowAt(entry);
                lanes[(row * Lanes.Width) + lane] = _weights[row] * column.ValueAt(entry);
            }
        }

        for (int other = 0; other < first + count; other++)
        {
            Vector<double> products = _terms[other].Column.Dot(_tile);
            for (int lane = 0; lane < count; lane++)
            {
                double covariance = products[lane] - (TotalWeight * Means[first + lane] * Means[other]);
                _matrix[first + lane][other] = covariance;
                _matrix[other][first + lane] = covariance;
            }
        }
    }
}
