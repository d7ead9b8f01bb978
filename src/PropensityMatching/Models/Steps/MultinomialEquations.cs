using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// What <see cref="EstimatingEquations"/> are to a model with one linear predictor, for a fitted multinomial model. Its
/// equations are Σ rₖx = 0 for each level k but the reference, with rₖ = w(yₖ − pₖ).
/// </summary>
internal sealed class MultinomialEquations
{
    private readonly MultinomialRegression _model;
    private readonly double[][] _probabilities;
    private readonly double[][] _residuals;
    private readonly double[] _weights;
    private readonly Execution _execution;
    private (LeftOutUnits Units, double[] Inflations, double[][] Shifts)? _leverage;

    public MultinomialEquations(
        MultinomialRegression model,
        double[][] indicators,
        double[][] probabilities,
        double[] weights,
        Execution execution)
    {
        _model = model;
        _probabilities = probabilities;
        _weights = weights;
        _execution = execution;
        _residuals = Vectors.Zeros(indicators.Length, weights.Length);
        for (int level = 0; level < indicators.Length; level++)
        {
            Vectors.AddMultiple(indicators[level], -1, probabilities[level], _residuals[level]);
            Vectors.Multiply(_residuals[level], weights, _residuals[level]);
        }
    }

    private int Width => _model.Regressors.ColumnCount;

    /// <summary>Each row's term in the error of an estimate.</summary>
    /// <param name="byLinearPredictors">The estimate's derivatives in each level's linear predictors.</param>
    /// <param name="leftOut">For a jackknife, the units, whose leverage is then allowed for.</param>
    public double[] TermsOf(double[][] byLinearPredictors, LeftOutUnits? leftOut)
    {
        var pass = new RowPass(_model.Regressors, _execution);
        double[] direction = new double[_model.Coefficients.Length];
        for (int level = 0; level < _residuals.Length; level++)
        {
            pass.SumMoments(byLinearPredictors[level], null);
            pass.Gradient.CopyTo(direction.AsSpan(level * Width));
        }

        _model.Information.Solve(direction);
        double[] terms = Along(direction);
        if (leftOut is not null)
        {
            (double[] inflations, double[][] shifts) = LeverageOf(leftOut);
            Vectors.Multiply(terms, inflations, terms);
            for (int level = 0; level < shifts.Length; level++)
            {
                Vectors.AddProducts(terms, -1, byLinearPredictors[level], shifts[level]);
            }
        }

        return terms;
    }

    /// <summary>Each row's contribution to the equations, along a direction in the coefficients.</summary>
    public double[] Along(double[] direction)
    {
        var pass = new RowPass(_model.Regressors, _execution);
        double[] terms = Arrays.Zeroed<double>(_weights.Length);
        double[] loadings = Arrays.Uninitialized<double>(_weights.Length);
        for (int level = 0; level < _residuals.Length; level++)
        {
            pass.Predict(direction[(level * Width)..((level + 1) * Width)], loadings);
            Vectors.AddProducts(terms, 1, loadings, _residuals[level]);
        }

        return terms;
    }

    // Every comparison of the arms asks for the same leverage.
    private (double[] Inflations, double[][] Shifts) LeverageOf(LeftOutUnits units)
    {
        lock (_residuals)
        {
            if (_leverage?.Units != units)
            {
                RowGroups? clusters = Leverage.ClustersOf(units, _model.Information);
                double[][] shifts = clusters is null ? StepsByRow() : StepsByCluster(clusters);
                _leverage = (units, Inflate(shifts, clusters), shifts);
            }

            return (_leverage.Value.Inflations, _leverage.Value.Shifts);
        }
    }

    // With u = I⁻¹s for a row's own contribution s, its linear predictor k moves by xᵀuₖ = Σ rₗ xᵀ(I⁻¹)ₖₗ x.
    private double[][] StepsByRow()
    {
        double[][] inverse = _model.Information.Inverse();
        double At(int row, int column) => inverse[Math.Max(row, column)][Math.Min(row, column)];
        double[][] Symmetrized(int top, int left) =>
        [
            .. Enumerable.Range(0, Width).Select(row => Enumerable.Range(0, row + 1)
                .Select(column => (At(top + row, left + column) + At(top + column, left + row)) / 2)
                .ToArray()),
        ];

        var pass = new RowPass(_model.Regressors, _execution);
        double[][] steps = Vectors.Zeros(_residuals.Length, _weights.Length);
        double[] forms = Arrays.Uninitialized<double>(_weights.Length);
        for (int level = 0; level < steps.Length; level++)
        {
            for (int other = 0; other <= level; other++)
            {
                pass.QuadraticForms(Symmetrized(level * Width, other * Width), forms);
                Vectors.AddProducts(steps[level], 1, forms, _residuals[other]);
                Vectors.AddProducts(steps[other], other < level ? 1 : 0, forms, _residuals[level]);
            }
        }

        return steps;
    }

    private double[][] StepsByCluster(RowGroups clusters)
    {
        double[][] totals =
            Array.ConvertAll(_residuals, residuals => Leverage.ClusterTotals(_model.Regressors, clusters, residuals));
        double[] step = new double[_model.Coefficients.Length];
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            for (int level = 0; level < totals.Length; level++)
            {
                Array.Copy(totals[level], cluster * Width, step, level * Width, Width);
            }

            _model.Information.Solve(step);
            for (int level = 0; level < totals.Length; level++)
            {
                Array.Copy(step, level * Width, totals[level], cluster * Width, Width);
            }
        }

        return Array.ConvertAll(totals, steps => Leverage.PredictByCluster(_model.Regressors, clusters, steps));
    }

    // Gives the inflations and turns the steps into shifts, both as in Leverage: h is a unit's uᵀI_c u over uᵀs.
    [MethodImpl(Lanes.Hot)]
    private double[] Inflate(double[][] steps, RowGroups? clusters)
    {
        double[] own = Arrays.Zeroed<double>(_weights.Length);
        double[] whole = Arrays.Zeroed<double>(_weights.Length);
        double[] means = Arrays.Zeroed<double>(_weights.Length);
        double[] factors = Arrays.Uninitialized<double>(_weights.Length);
        for (int level = 0; level < steps.Length; level++)
        {
            Vectors.Multiply(_probabilities[level], steps[level], factors);
            Vectors.AddMultiple(means, 1, factors, means);
            Vectors.AddProducts(own, 1, factors, steps[level]);
            Vectors.AddProducts(whole, 1, _residuals[level], steps[level]);
        }

        Vectors.AddProducts(own, -1, means, means);
        Vectors.Multiply(own, _weights, own);
        own = clusters?.Totals(own) ?? own;
        whole = clusters?.Totals(whole) ?? whole;

        double[] inflations = means;
        for (int row = 0; row < inflations.Length; row++)
        {
            int unit = clusters?.GroupOfRow[row] ?? row;
            double full = whole[unit] > 0 ? Leverage.Inflation(own[unit] / whole[unit]) : 1;
            inflations[row] = clusters is null ? Math.Sqrt(full) : full;
            factors[row] = clusters is null ? full / (inflations[row] + 1) : full;
        }

        Array.ForEach(steps, ofLevel => Vectors.Multiply(ofLevel, factors, ofLevel));
        return inflations;
    }
}
