using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Coordinate descent that keeps each row's working residual current, so that a sweep costs only the stored values of
/// the terms. It suits thousands of sparse terms, whose covariances would not fit in memory. Columns count as centred,
/// which keeps them sparse: the intercept's share is carried in one running total.
/// </summary>
internal sealed class ResidualDescent(int rowCount) : IDescent
{
    private const int MostSweeps = 100;

    private readonly WorkingRow[] _rows = new WorkingRow[rowCount];
    private double _totalWeight;
    private double _residualTotal;

    public DescentStep Descend(LassoFit fit, double penalty, double tolerance, double[] change)
    {
        Start(fit, change);
        double startingTotal = _residualTotal;
        double firstSlope = Sweep(fit.Terms, penalty);
        double slope = firstSlope;

        // Far from the minimum, a fresh quadratic is worth more than a precise solution of the old.
        for (int sweep = 1; sweep < MostSweeps && slope > Math.Max(tolerance, firstSlope / 20); sweep++)
        {
            slope = Sweep(fit.Terms, penalty);
        }

        double interceptChange = _residualTotal / _totalWeight;
        for (int row = 0; row < change.Length; row++)
        {
            change[row] += interceptChange - _rows[row].Residual;
        }

        // The quadratic's error is of second order, so a short step needs no other to confirm it.
        bool isShort = Math.Max(firstSlope, Math.Abs(startingTotal)) <= 10 * tolerance;
        return new DescentStep(interceptChange, isShort && slope <= tolerance);
    }

    [MethodImpl(Lanes.Hot)]
    private void Start(LassoFit fit, double[] startingResiduals)
    {
        _totalWeight = Vectors.Sum(fit.Curvatures);
        _residualTotal = Vectors.Sum(fit.Residuals);
        for (int row = 0; row < _rows.Length; row++)
        {
            double weight = fit.Curvatures[row];
            startingResiduals[row] = weight > 0 ? fit.Residuals[row] / weight : 0;
            _rows[row] = new WorkingRow { Weight = weight, Residual = startingResiduals[row] };
        }
    }

    /// <summary>Minimises along each term in turn, and gives the largest standardized slope that it met.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Sweep(List<LassoTerm> terms, double penalty)
    {
        double largest = 0;
        foreach (LassoTerm term in terms)
        {
            Sums sums = term.Column.Values is null ? SumIndicator(term.Column.Rows!) : Sum(term.Column);
            double mean = sums.Values / _totalWeight;
            double curvature = sums.Squares - (mean * sums.Values);
            double minimum = term.Minimum(sums.Products - (mean * _residualTotal), curvature, penalty);
            double move = minimum - term.Coefficient;
            if (move != 0)
            {
                term.Coefficient = minimum;
                Subtract(term.Column, move);
                _residualTotal -= move * sums.Values;
                largest = Math.Max(largest, Math.Abs(move) * curvature / term.Deviation);
            }
        }

        return largest;
    }

    [MethodImpl(Lanes.Hot)]
    private Sums SumIndicator(int[] rows)
    {
        WorkingRow[] working = _rows;
        double weights = 0;
        double products = 0;
        foreach (int row in rows)
        {
            WorkingRow current = working[row];
            weights += current.Weight;
            products += current.Weight * current.Residual;
        }

        return new Sums(weights, weights, products);
    }

    [MethodImpl(Lanes.Hot)]
    private Sums Sum(Predictor column)
    {
        double[] stored = column.Values!;
        double values = 0;
        double squares = 0;
        double products = 0;
        for (int entry = 0; entry < stored.Length; entry++)
        {
            WorkingRow current = _rows[column.RowAt(entry)];
            double weighted = current.Weight * stored[entry];
            values += weighted;
            squares += weighted * stored[entry];
            products += weighted * current.Residual;
        }

        return new Sums(values, squares, products);
    }

    [MethodImpl(Lanes.Hot)]
    private void Subtract(Predictor column, double move)
    {
        WorkingRow[] working = _rows;
        int count = column.Count;
        for (int entry = 0; entry < count; entry++)
        {
            working[column.RowAt(entry)].Residual -= move * column.ValueAt(entry);
        }
    }

    /// <summary>The weighted sums of x, x² and x × residual.</summary>
    private readonly record struct Sums(double Values, double Squares, double Products);

    /// <summary>Side by side, so that a row costs one cache line.</summary>
    private struct WorkingRow
    {
        public double Weight;
        public double Residual;
    }
}
