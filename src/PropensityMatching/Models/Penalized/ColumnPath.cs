namespace PropensityMatching;

/// <summary>The lasso on given columns. A column joins the working set when its slope nears the penalty.</summary>
internal sealed class ColumnPath : LassoPath
{
    private const int MostColumnsForCovariances = 500;
    private const int StepsBetweenFullChecks = 5;

    // Tolerances are shares of the penalty.
    private const double PathTolerance = 0.1;
    private const double SmallPathTolerance = 0.005;
    private const double FinalTolerance = 1e-8;

    private readonly LassoColumns _columns;
    private readonly double[] _deviations;
    private readonly bool[] _isWorking;

    /// <summary>For each column, the penalty below which it would enter, when that was last computed.</summary>
    private readonly double[] _entries;
    private int _steps;

    public ColumnPath(LassoColumns columns, LassoLoss loss, double[] weights, CancellationToken cancellation)
        : base(new LassoFit(loss, weights, DescentFor(columns, weights.Length), cancellation))
    {
        _columns = columns;
        _deviations = Array.ConvertAll(columns.Centred, column => column.Deviation(Fit.Weights));
        _isWorking = new bool[_deviations.Length];
        _entries = new double[_deviations.Length];
    }

    public override double Ratio => 0.85;

    public override double Start()
    {
        foreach (int column in Waiting().Where(column => _columns.Factors[column] == 0))
        {
            Admit(column);
        }

        double negligible = 1e-6 * Fit.ResponseDeviation();
        Fit.Solve(0, negligible);
        RefreshEntries(0);
        return _entries.Where(entry => entry > negligible).DefaultIfEmpty().Max();
    }

    public override void Advance(double penalty)
    {
        foreach (LassoTerm term in Fit.Terms)
        {
            _isWorking[term.Id] = term.Coefficient != 0 || term.Factor == 0;
        }

        Fit.Terms.RemoveAll(term => !_isWorking[term.Id]);

        // Slopes change little from one penalty to the next, so most steps look only at the columns that were near.
        _steps++;
        RefreshEntries(_steps % StepsBetweenFullChecks == 0 ? 0 : 0.65 * penalty);
        AdmitAbove(0.95 * penalty);
        Fit.Solve(penalty, (IsSmall(_columns) ? SmallPathTolerance : PathTolerance) * penalty);
    }

    /// <summary>Solves until no column at all, in the working set or not, could lower the objective.</summary>
    public override void Finish(double penalty)
    {
        double tolerance = Math.Max(FinalTolerance * penalty, 1e-11 * Fit.ResponseDeviation());
        do
        {
            // Nearly equal columns can trade their coefficients for ever, without changing a prediction.
            if (!Fit.Solve(penalty, tolerance) && !Fit.Solve(penalty, Math.Max(tolerance, 1e-3 * penalty)))
            {
                throw new EstimationException(
                    "The lasso did not converge. Use a larger penalty, or leave fewer terms unpenalised.");
            }

            RefreshEntries(0);
        }
        while (AdmitAbove(Math.Max(penalty, tolerance)) > 0);
    }

    public override LearnedModel Model() => new ColumnModel(_columns.Uncentred(Fit.Solution()))
    {
        Sizes = [.. Fit.Terms.Where(term => term.Coefficient != 0).Select(term => (term.Id, term.Size))],
    };

    private static bool IsSmall(LassoColumns columns) => columns.Centred.Length <= MostColumnsForCovariances;

    private static IDescent DescentFor(LassoColumns columns, int rowCount) =>
        IsSmall(columns) ? new GramDescent() : new ResidualDescent(rowCount);

    private IEnumerable<int> Waiting() =>
        Enumerable.Range(0, _deviations.Length).Where(column => !_isWorking[column] && _deviations[column] > 0);

    private void RefreshEntries(double least)
    {
        foreach (int column in Waiting().Where(column => _entries[column] >= least))
        {
            double slope = Math.Abs(_columns.Centred[column].Dot(Fit.Residuals)) / _deviations[column];
            _entries[column] = slope / _columns.Factors[column];
        }
    }

    private int AdmitAbove(double penalty)
    {
        int before = Fit.Terms.Count;
        foreach (int column in Waiting().Where(column => _entries[column] > penalty))
        {
            Admit(column);
        }

        return Fit.Terms.Count - before;
    }

    private void Admit(int column)
    {
        _isWorking[column] = true;
        Fit.Terms.Add(new LassoTerm(column, _columns.Centred[column], _deviations[column], _columns.Factors[column]));
    }
}
