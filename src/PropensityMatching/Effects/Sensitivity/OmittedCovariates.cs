namespace PropensityMatching;

/// <summary>
/// The yardstick for Γ. With Δ a row's log odds of treatment given all covariates, less those given all but one, the
/// bias of leaving that one out is exp |Δ| against the fitted odds, and exp |Δ − Δ′| between two matched rows.
/// </summary>
internal sealed class OmittedCovariates
{
    private const int MostColumns = 500;

    private readonly Cohort _cohort;
    private readonly Formula _formula;
    private readonly double[] _weights;
    private readonly double[] _logOdds;

    private OmittedCovariates(FittedSample fit, Execution execution)
    {
        _cohort = fit.Cohort;
        _formula = fit.Settings.Formulas.FirstOrDefault(formula => formula.Columns.Count > 0)
            ?? throw new InvalidOperationException(
                "The study names no covariate to serve as a yardstick. Name some in Study.WithBalance.");

        int columns = _cohort.DesignOf(_formula).Names.Length;
        int most = Math.Min(MostColumns, Math.Min(_cohort.ArmCounts[0], _cohort.ArmCounts[1]) / 2);
        if (columns > most)
        {
            throw new InvalidOperationException(
                $"The yardstick needs a logistic model, which these rows allow {Phrases.Count(most)} columns, and the "
                + $"formula has {Phrases.Count(columns)}. Take it from a study of the chief covariates alone.");
        }

        _weights = Arrays.Uninitialized<double>(_cohort.Count);
        Vectors.AddMultiple(_cohort.Arms[Cohort.Control], 1, _cohort.Arms[Cohort.Treated], _weights);
        Vectors.Multiply(_weights, _cohort.Weights, _weights);
        _logOdds = LogOdds(_cohort.DesignOf(_formula), execution, out double[] chances);

        // Where the covariates make the treatment certain the log odds are infinite, and say nothing of a strength.
        for (int row = 0; row < chances.Length; row++)
        {
            _logOdds[row] = Separation.IsCertain(chances[row]) ? double.NaN : _logOdds[row];
        }
    }

    public static CovariateStrength[] Of(FittedSample fit, bool isBetweenRows, CancellationToken cancellation)
    {
        var execution = new Execution(fit.Cohort.Execution.Threads, cancellation);
        var omitted = new OmittedCovariates(fit, execution);
        string[] columns = [.. omitted._formula.Columns.Select(omitted.NameInData).Distinct()];
        var strengths = new CovariateStrength[columns.Length];
        execution.For(
            columns.Length, (index, _) => strengths[index] = omitted.Without(columns[index], isBetweenRows, execution));
        return strengths;
    }

    private string NameInData(string column) => _cohort.Data.GetColumn(column).Name;

    private double[] LogOdds(ModelDesign design, Execution execution, out double[] chances)
    {
        var model = new BinaryRegression(design.Regressors, BinaryFamily.Logistic, execution);
        double[] logOdds = Arrays.Uninitialized<double>(_cohort.Count);
        chances = Arrays.Uninitialized<double>(_cohort.Count);
        model.Fit(_cohort.Arms[Cohort.Treated], _weights);
        model.Predict(logOdds, chances);
        return logOdds;
    }

    private CovariateStrength Without(string column, bool isBetweenRows, Execution execution)
    {
        Formula rest = Formula.OfTerms(_formula.Products.Where(term =>
            !term.SelectMany(variable => variable.Columns).Select(NameInData).Contains(column)));
        double[] reduced = LogOdds(new ModelDesign(rest.Build(_cohort.Data), execution), execution, out _);

        double total = 0;
        double sum = 0;
        double squares = 0;
        double lowest = 0;
        double highest = 0;
        for (int row = 0; row < reduced.Length; row++)
        {
            double shift = _logOdds[row] - reduced[row];
            if (_weights[row] > 0 && !double.IsNaN(shift))
            {
                total += _weights[row];
                sum += _weights[row] * shift;
                squares += _weights[row] * shift * shift;
                lowest = Math.Min(lowest, shift);
                highest = Math.Max(highest, shift);
            }
        }

        double variance = Math.Max(0, (squares / total) - Math.Pow(sum / total, 2));
        return new CovariateStrength
        {
            Name = column,
            Label = _cohort.Source.Labels.Of(column),
            Gamma = Math.Exp(isBetweenRows ? highest - lowest : Math.Max(highest, -lowest)),
            TypicalGamma = Math.Exp(Math.Sqrt(isBetweenRows ? 2 * variance : squares / total)),
        };
    }
}
