namespace PropensityMatching;

/// <summary>
/// Minimises Σ w × loss(η) + λ Σ factor × deviation × |β| over a working set of terms, where the weights sum to 1.
/// Each Newton step is solved by coordinate descent, from the last solution. Rows of weight zero are not fitted, but
/// their η is kept, which is how a fold is held out.
/// </summary>
internal sealed class LassoFit
{
    private const int MostSteps = 200;
    private const int MostHalvings = 30;

    private readonly IDescent _descent;
    private readonly CancellationToken _cancellation;
    private readonly double[] _change;

    /// <summary>Σ w × loss(η), kept current for a 0/1 response only.</summary>
    private double _totalLoss;

    /// <summary>Starts from the best constant, plus any offsets: parts of each η that are not fitted.</summary>
    public LassoFit(
        LassoLoss loss, double[] weights, IDescent descent, CancellationToken cancellation, double[]? offsets = null)
    {
        _descent = descent;
        _cancellation = cancellation;
        _change = new double[weights.Length];
        Loss = loss;
        Weights = new double[weights.Length];
        Vectors.Rescale(weights, 0, 1 / Vectors.Sum(weights), Weights);
        Intercept = loss.Intercept(Weights);
        Predictors = Vectors.Filled(weights.Length, Intercept);
        if (offsets is not null)
        {
            Vectors.AddMultiple(Predictors, 1, offsets, Predictors);
        }

        Residuals = new double[weights.Length];
        Curvatures = new double[weights.Length];
        _totalLoss = loss.Total(Predictors, Weights);
        loss.Differentiate(Predictors, Weights, Residuals, Curvatures);
    }

    public LassoLoss Loss { get; }

    public double[] Weights { get; }

    /// <summary>The working set. Add to its end, and remove only terms whose coefficient is zero.</summary>
    public List<LassoTerm> Terms { get; } = [];

    public double Intercept { get; private set; }

    /// <summary>Each row's η.</summary>
    public double[] Predictors { get; }

    /// <summary>w × (y − mean), so that a column's product with them is the slope of the fit along it.</summary>
    public double[] Residuals { get; }

    public double[] Curvatures { get; }

    /// <summary>Moves to the minimum, and says whether it was reached.</summary>
    /// <param name="penalty">λ.</param>
    /// <param name="tolerance">The slope along a standardized column that counts as none.</param>
    public bool Solve(double penalty, double tolerance)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            _cancellation.ThrowIfCancellationRequested();
            double[] start = [.. Terms.Select(term => term.Coefficient)];
            double before = _totalLoss + Charge(penalty);
            DescentStep taken = _descent.Descend(this, penalty, tolerance, _change);
            Intercept += taken.InterceptChange;
            Vectors.AddMultiple(Predictors, 1, _change, Predictors);
            if (Loss.IsBinary)
            {
                Backtrack(start, taken.InterceptChange, before, penalty);
            }

            Loss.Differentiate(Predictors, Weights, Residuals, Curvatures);
            if (taken.IsLast)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The terms in use, with their coefficients.</summary>
    public LassoSolution Solution() =>
        new(Intercept, [.. Terms.Where(term => term.Coefficient != 0).Select(term => (term.Id, term.Coefficient))]);

    /// <summary>The response's standard deviation, against which a slope is small or not.</summary>
    public double ResponseDeviation()
    {
        double mean = Vectors.Dot(Loss.Response, Weights);
        double deviation = Math.Sqrt(Vectors.SquaresAbout(mean, Loss.Response, Weights));

        // A constant response leaves only rounding error, which is not worth fitting.
        return Math.Max(deviation, Loss.IsBinary ? 0.01 : 1e-6 * Math.Abs(mean));
    }

    // A logistic Newton step can overshoot. Halve it until the objective is no worse.
    private void Backtrack(double[] start, double interceptChange, double before, double penalty)
    {
        double share = 1;
        for (int halving = 0; ; halving++)
        {
            _totalLoss = Loss.Total(Predictors, Weights);
            if (_totalLoss + Charge(penalty) <= before * (1 + 1e-12) || halving == MostHalvings)
            {
                return;
            }

            share /= 2;
            Intercept -= share * interceptChange;
            Vectors.AddMultiple(Predictors, -share, _change, Predictors);
            for (int index = 0; index < start.Length; index++)
            {
                Terms[index].Coefficient = (Terms[index].Coefficient + start[index]) / 2;
            }
        }
    }

    private double Charge(double penalty) => Terms.Sum(term => term.PenaltyAt(penalty) * term.Size);
}
