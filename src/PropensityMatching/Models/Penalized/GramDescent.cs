using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Coordinate descent that keeps every term's gradient current through the terms' covariances, so that a sweep does
/// not touch the rows. It suits hundreds of terms, however correlated, where many sweeps are needed.
/// </summary>
internal sealed class GramDescent : IDescent
{
    private const int MostSweeps = 5000;

    private readonly TermCovariances _covariances = new();

    public DescentStep Descend(LassoFit fit, double penalty, double tolerance, double[] change)
    {
        List<LassoTerm> terms = fit.Terms;
        _covariances.Update(terms, fit.Curvatures);
        double residualTotal = Vectors.Sum(fit.Residuals);
        double[] start = [.. terms.Select(term => term.Coefficient)];
        double[] gradients = new double[terms.Count];
        for (int index = 0; index < terms.Count; index++)
        {
            gradients[index] = terms[index].Column.Dot(fit.Residuals) - (_covariances.Means[index] * residualTotal);
        }

        int sweeps = 1;
        while (Sweep(terms, gradients, penalty) > tolerance && sweeps < MostSweeps)
        {
            sweeps++;
        }

        // The columns count as centred, so the intercept takes up their means.
        double interceptChange = residualTotal / _covariances.TotalWeight;
        Array.Clear(change);
        for (int index = 0; index < terms.Count; index++)
        {
            double move = terms[index].Coefficient - start[index];
            if (move != 0)
            {
                terms[index].Column.AddTo(change, move);
                interceptChange -= move * _covariances.Means[index];
            }
        }

        Vectors.Rescale(change, -interceptChange, 1, change);
        bool isLast = fit.Loss.IsBinary ? sweeps == 1 && Math.Abs(residualTotal) <= tolerance : sweeps < MostSweeps;
        return new DescentStep(interceptChange, isLast);
    }

    /// <summary>Minimises along each term in turn, and gives the largest standardized slope that it met.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Sweep(List<LassoTerm> terms, double[] gradients, double penalty)
    {
        double largest = 0;
        for (int index = 0; index < gradients.Length; index++)
        {
            LassoTerm term = terms[index];
            double[] covariances = _covariances.Of(index);
            double minimum = term.Minimum(gradients[index], covariances[index], penalty);
            double move = minimum - term.Coefficient;
            if (move != 0)
            {
                term.Coefficient = minimum;
                Vectors.AddMultiple(gradients, -move, covariances, gradients);
                largest = Math.Max(largest, Math.Abs(move) * covariances[index] / term.Deviation);
            }
        }

        return largest;
    }
}
