namespace PropensityMatching;

/// <summary>Logistic or probit regression by maximum likelihood, with row weights.</summary>
internal sealed class BinaryRegression(Regressors regressors, BinaryFamily family, Execution execution)
    : NewtonSolver(regressors.ColumnCount)
{
    private const int FewestRowsForRoughFit = 200_000;
    private const int RoughStride = 16;
    private const int RoughRowsPerColumn = 100 * RoughStride;

    private double[] _response = [];
    private double[] _weights = [];

    // Of a full fit: its layout for refits. Of a replicate's: its quick gradient, and whether that is in use.
    private WhitenedLogistic? _whitened;
    private NearbyLogistic? _quick;
    private bool _isQuick;

    public RowPass Rows { get; } = new(regressors, execution);

    public BinaryFamily Family => family;

    protected override ReadOnlySpan<double> Gradient => _isQuick ? _quick!.Gradient : Rows.Gradient;

    protected override ReadOnlySpan<double> Curvature => Rows.Curvature;

    /// <summary>Fits the model, from a fit to similar weights when one is given: the same one each time.</summary>
    /// <exception cref="EstimationException">The response never varies, or the fit does not converge.</exception>
    public void Fit(double[] response, double[] weights, BinaryRegression? nearby = null)
    {
        _response = response;
        _weights = weights;
        double total = Vectors.Sum(weights);
        double share = Vectors.Dot(response, weights) / total;
        if (!(share > 1e-12 && share < 1 - 1e-12))
        {
            throw new EstimationException(
                "A logistic or probit model has the same response in every row it is fitted on.");
        }

        StartFrom(share);
        bool isLong = response.Length >= Math.Max(FewestRowsForRoughFit, RoughRowsPerColumn * Coefficients.Length);
        if (nearby is null && isLong && !FitRoughly(total))
        {
            StartFrom(share);
        }

        _isQuick = nearby is not null && WhitenedLogistic.Suits(nearby);
        if (_isQuick)
        {
            _quick ??= new NearbyLogistic(nearby!.Whitened());
            _quick.Set(response, weights);
        }

        bool converged = nearby is null ? Maximize(total) : MaximizeFrom(nearby, total);
        if (!converged)
        {
            throw new EstimationException("A logistic or probit model did not converge. Simplify its formula.");
        }
    }

    public void Predict(double[] linear, double[] probabilities) =>
        Rows.Predict(Coefficients, linear, (family, probabilities));

    protected override double Evaluate(bool withCurvature)
    {
        _isQuick = _isQuick && !withCurvature && _quick!.TryDifferentiate(Coefficients);
        if (_isQuick)
        {
            return 0;
        }

        Rows.Sum(family, Coefficients, _response, _weights, withCurvature);
        return Rows.LogLikelihood;
    }

    private WhitenedLogistic Whitened()
    {
        lock (Rows)
        {
            return _whitened ??= new WhitenedLogistic(this, _response, _weights);
        }
    }

    private void StartFrom(double share)
    {
        Array.Clear(Coefficients);
        Coefficients[0] = family.Link(share);
    }

    // A fit to some of the rows saves passes over all of them. If it is finite and of full rank, so is the whole fit.
    private bool FitRoughly(double total)
    {
        Rows.Stride = RoughStride;
        bool converged = Maximize(total / RoughStride);
        Rows.Stride = 1;
        return converged && Divergence.IsEmpty && !Enumerable.Range(0, Coefficients.Length).Any(IsAliased);
    }
}
