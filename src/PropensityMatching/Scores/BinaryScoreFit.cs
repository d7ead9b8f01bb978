using System.Numerics.Tensors;

namespace PropensityMatching;

/// <summary>A logistic or probit score.</summary>
internal sealed class BinaryScoreFit(BinaryScoreProblem problem, Execution execution, BinaryScoreFit? full = null)
    : ScoreFit(
        Arrays.Uninitialized<double>(problem.Response.Length),
        Arrays.Uninitialized<double>(problem.Response.Length))
{
    // An infinite logit is put this far beyond the finite ones, or at the widest if there are none.
    private const double LogitMargin = 2;
    private const double WidestLogit = 20;

    private Separation? _separation;
    private (double Lowest, double Highest)? _logitRange;
    private BinaryLikelihood? _likelihood;

    public BinaryRegression Model { get; } = new(problem.Design.Regressors, problem.Family, execution);

    public override ModelDesign Design => problem.Design;

    public override EstimatingEquations Equations => Likelihood.Equations;

    public override bool HasEquations => true;

    /// <summary>The weights of the last fit.</summary>
    public double[] Weights { get; private set; } = [];

    // Only the fit to the full sample is asked for its equations, and that is never refitted.
    private BinaryLikelihood Likelihood =>
        _likelihood ??= new BinaryLikelihood(this, problem.Response, Weights, execution);

    public override void Fit(double[] weights) => Fit(problem.Response, weights);

    public override void Fit(double[] response, double[] weights)
    {
        Weights = weights;
        Model.Fit(response, weights, full?.Model);

        // When the arms are perfectly balanced every logit is zero, and what rounding leaves must not rank the rows.
        if (Array.TrueForAll(Model.Coefficients, coefficient => Math.Abs(coefficient) < 1e-12))
        {
            Array.Clear(Model.Coefficients);
        }

        Model.Predict(Scores, Means);
        if (problem.Arm is not null)
        {
            Means.CopyTo(Scores, 0);
        }
        else if (problem.Family != BinaryFamily.Logistic)
        {
            Vectors.Logit(Means, Scores);
        }

        _separation = Model.Divergence.IsEmpty ? null : new Separation(this, response, Name, full is null);
        if (problem.Arm is null && (_separation ?? full?._separation) is not null)
        {
            // An infinite logit stops wherever the solver did, and would swamp distances and polynomials.
            (double lowest, double highest) = (full ?? this).FiniteLogitRange();
            TensorPrimitives.Clamp(Scores, lowest, highest, Scores);
        }
    }

    public override void Differentiate(Derivatives derivatives)
    {
        // A prognostic score is the probability itself.
        if (problem.Arm is not null && derivatives.In(Scores) is double[] byScore)
        {
            derivatives.Add(Means, byScore);
        }

        double[]? byLogit = problem.Arm is null ? derivatives.In(Scores) : null;
        double[]? byProbability = derivatives.In(Means);
        if ((byLogit ?? byProbability) is not null)
        {
            Likelihood.AddTerms(derivatives, byLogit, byProbability);
        }
    }

    public override Coefficient[] Summarize(Cohort cohort) => Likelihood.Summarize(cohort);

    public override ScorePredictor NewPredictor() =>
        problem.PredictorAt(Design.Regressors.InOriginalUnits(Model.Coefficients));

    public override void Review(List<StudyWarning> warnings)
    {
        Design.WarnOfAliased(Model.IsAliased, Name, warnings);
        _separation?.Warn(warnings);
    }

    protected override ScoreFit CreateReplica() => new BinaryScoreFit(problem, execution.OneThread, this);

    private (double Lowest, double Highest) FiniteLogitRange()
    {
        lock (Model)
        {
            if (_logitRange is null)
            {
                double[] finite =
                    [.. Scores.Where((_, row) => _separation is null || !Separation.IsCertain(Means[row]))];
                _logitRange = finite.Length == 0
                    ? (-WidestLogit, WidestLogit)
                    : (finite.Min() - LogitMargin, finite.Max() + LogitMargin);
            }

            return _logitRange.Value;
        }
    }
}
