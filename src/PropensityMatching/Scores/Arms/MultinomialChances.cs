namespace PropensityMatching;

/// <summary>
/// The chances of the arms by multinomial logistic regression, in which the last arm is the reference.
/// </summary>
internal sealed class MultinomialChances : ArmChances
{
    private const int MostCoefficients = 4000;

    private readonly BinaryScoreProblem _problem;
    private readonly MultinomialRegression _model;
    private readonly MultinomialChances? _full;
    private readonly Lazy<MultinomialEquations> _equations;
    private double[] _weights = [];

    /// <param name="cohort">The rows and their arms.</param>
    /// <param name="problem">The columns, as for two arms.</param>
    /// <param name="full">If this is a replica, the fit to the full sample.</param>
    public MultinomialChances(Cohort cohort, BinaryScoreProblem problem, MultinomialChances? full = null)
        : base(cohort, problem.Design)
    {
        long coefficients = (cohort.Arms.Length - 1L) * problem.Design.Regressors.ColumnCount;
        if (coefficients > MostCoefficients)
        {
            throw new EstimationException(
                $"The propensity model of {cohort.Arms.Length} arms would have {Phrases.Count(coefficients)} "
                    + $"coefficients, and the limit is {Phrases.Count(MostCoefficients)}. Use PropensityModel.Lasso.");
        }

        Execution execution = full is null ? cohort.Execution : cohort.Execution.OneThread;
        _problem = problem;
        _full = full;
        _model = new MultinomialRegression(problem.Design.Regressors, cohort.Arms[..^1], execution);
        _equations = new(
            () => new MultinomialEquations(_model, cohort.Arms[..^1], Chances, _weights, execution),
            LazyThreadSafetyMode.PublicationOnly);
    }

    private int Width => _model.Regressors.ColumnCount;

    public override void Fit(double[] weights)
    {
        _weights = weights;
        if (Array.FindIndex(Cohort.Arms, members => !(Vectors.Dot(members, weights) > 0)) is int empty and >= 0)
        {
            throw new EstimationException($"The {Cohort.Describe(empty)} arm has no weight left to fit a score to.");
        }

        if (_full is null)
        {
            _model.Start(weights);
        }

        if (!_model.TryFit(weights, _full?._model))
        {
            throw new EstimationException("The multinomial propensity model did not converge. Simplify its formula.");
        }

        _model.Predict(_model.Coefficients, Chances);
        Settle();
        RequireOverlap();
    }

    public override ArmChances NewReplica()
    {
        var replica = new MultinomialChances(Cohort, _problem, this);
        _model.Predict(_model.Coefficients, replica.Chances);
        replica.Settle();
        return replica;
    }

    // log eₖ = ηₖ − log Σ exp η, so the derivative in ηₖ is that in log eₖ less eₖ times the sum of all.
    public override void AddTerms(Derivatives derivatives, double[][] byLogChances)
    {
        double[] total = byLogChances[^1];
        double[][] byLinearPredictors = byLogChances[..^1];
        Array.ForEach(byLinearPredictors, ofArm => Vectors.AddMultiple(total, 1, ofArm, total));
        for (int arm = 0; arm < byLinearPredictors.Length; arm++)
        {
            Vectors.AddProducts(byLinearPredictors[arm], -1, Chances[arm], total);
        }

        derivatives.AddRowTerms(_equations.Value.TermsOf(byLinearPredictors, derivatives.LeftOut));
    }

    public override Coefficient[] Summarize(int first, int second)
    {
        Coefficient Describe(string name, int column)
        {
            if (_model.IsAliased(column))
            {
                return new Coefficient(name, double.NaN, double.NaN);
            }

            double[] combination = CombinationOf(column, first, second);
            double[] direction = [.. combination];
            _model.Information.Solve(direction);
            double variance = Cohort.Survey?.VarianceOfTotal(_equations.Value.Along(direction), Cohort.Weights)
                ?? Vectors.Dot(combination, direction);
            return new Coefficient(name, Vectors.Dot(combination, _model.Coefficients), Math.Sqrt(variance));
        }

        return [.. _problem.Design.Names.Prepend("(Intercept)").Select(Describe)];
    }

    public override ScorePredictor NewPredictor(int first, int second) =>
        _problem.PredictorAt(
        [
            .. Enumerable.Range(0, Width)
                .Select(column => Vectors.Dot(CombinationOf(column, first, second), _model.Coefficients)),
        ]);

    public override void Review(List<StudyWarning> warnings)
    {
        _problem.Design.WarnOfAliased(_model.IsAliased, "propensity model", warnings);
        for (int arm = 0; arm < Chances.Length && !_model.Divergence.IsEmpty; arm++)
        {
            int barred = Chances[arm].Count(chance => chance < 0.5 && Separation.IsCertain(chance));
            if (barred > 0)
            {
                warnings.Add(
                    WarningCode.PartialSeparation,
                    $"In the propensity model, {Phrases.Names(Culprits())} gives "
                        + $"{Phrases.Count(barred, "row", "rows")} no chance of being in the {Cohort.Describe(arm)} "
                        + "arm, which so has no counterpart for them. Merge rare levels, or leave those rows out.");
            }
        }
    }

    // The combination of all coefficients that gives one column's, in its own units, for the odds of two arms.
    private double[] CombinationOf(int column, int first, int second)
    {
        double[] units = _model.Regressors.ToOriginalUnits(column);
        double[] combination = new double[Chances.Length * Width];
        Vectors.Rescale(units, 0, 1, combination.AsSpan(first * Width, Width));
        Vectors.Rescale(units, 0, -1, combination.AsSpan(second * Width, Width));
        return combination[..^Width];
    }

    private string[] Culprits() => _problem.Design.NamesWhere(
        column => Enumerable.Range(0, Chances.Length - 1).Any(arm => _model.Diverges((arm * Width) + column)));

    private void RequireOverlap()
    {
        for (int arm = 0; arm < Chances.Length && !_model.Divergence.IsEmpty; arm++)
        {
            int certain = Chances[arm].Count(chance => chance > 0.5 && Separation.IsCertain(chance));
            if (2 * certain > Cohort.ArmCounts[arm])
            {
                throw new EstimationException(
                    $"Separation in the propensity model: {Phrases.Names(Culprits())} predicts the "
                        + $"{Cohort.Describe(arm)} arm perfectly in {Phrases.Count(certain)} of its "
                        + $"{Phrases.Count(Cohort.ArmCounts[arm])} rows, so it cannot be compared. Remove such columns "
                        + "from the formula, or if the arm is small, merge it or leave it out.");
            }
        }
    }
}
