using static PropensityMatching.LearnedPredictor;

namespace PropensityMatching;

/// <summary>
/// A propensity that was learned once. It has no likelihood to answer for its error with, so replicates keep it.
/// </summary>
internal sealed class LearnedPropensityFit : ScoreFit
{
    private readonly Learning _learning;
    private readonly LearnedModels _learned;
    private readonly StoredDesign _design;
    private readonly string[] _names;
    private readonly SurveyDesign? _weightSource;
    private readonly Lazy<EstimatingEquations?> _refit;

    /// <param name="learning">The method.</param>
    /// <param name="learned">What it learned.</param>
    /// <param name="refitted">The main effects that were fitted again to all rows, if any.</param>
    /// <param name="weightSource">The survey whose weight is the last column, if it is.</param>
    /// <exception cref="EstimationException">The scores leave the arms nothing in common.</exception>
    public LearnedPropensityFit(Learning learning, CrossFit learned, MainEffects? refitted, SurveyDesign? weightSource)
        : this(learning, learned, refitted, weightSource, learned.Predict())
    {
    }

    private LearnedPropensityFit(
        Learning learning, CrossFit learned, MainEffects? refitted, SurveyDesign? weightSource, double[] logits)
        : base(Array.ConvertAll(logits, Limit), Array.ConvertAll(logits, logit => Probability(Limit(logit))))
    {
        LearningTask task = learned.Task;
        RequireOverlap(logits, task.Loss.Response);
        _learning = learning;
        _learned = learned.Learned;
        _design = StoredDesign.Of(task.Matrix);
        _names = Array.ConvertAll(task.Columns, column => column.Name);
        _weightSource = weightSource;
        Residuals = [.. Means.Select((score, row) => task.Weights[row] * (task.Loss.Response[row] - score))];
        _refit = new(
            () => refitted?.EquationsAt(Scores, task.Loss, task.Weights), LazyThreadSafetyMode.PublicationOnly);
        TermsFittedToOwnRows =
            refitted?.Positions.Length ?? (task.IsCrossFitted ? 0 : _learned.Models[0].Sizes.Length);
    }

    /// <summary>About how many coefficients saw the treatment of the rows that they score.</summary>
    public int TermsFittedToOwnRows { get; }

    /// <summary>w(W − e), whose product with a column is the imbalance that the score leaves in it.</summary>
    public double[] Residuals { get; }

    public double? Penalty => _learned.Penalty;

    public override bool IsLearned => true;

    public override void Fit(double[] weights)
    {
    }

    /// <summary>
    /// Allows for leverage alone. A row draws the refitted score towards its own arm, and so has less weight than it
    /// would have if it were left out.
    /// </summary>
    public override void Differentiate(Derivatives derivatives)
    {
        base.Differentiate(derivatives);
        if (derivatives.LeftOut is LeftOutUnits units
            && derivatives.In(Scores) is double[] byLogit
            && _refit.Value is EstimatingEquations equations)
        {
            double[] terms = equations.TermsOf(byLogit, units);
            Vectors.AddMultiple(terms, -1, equations.TermsOf(byLogit), terms);
            derivatives.AddRowTerms(terms);
        }
    }

    /// <summary>A lasso's coefficients, averaged over any folds. A penalised estimate has no standard error.</summary>
    public override Coefficient[] Summarize(Cohort cohort)
    {
        LassoSolution[] solutions = [.. _learned.Models.OfType<ColumnModel>().Select(model => model.Solution)];
        if (solutions.Length == 0)
        {
            return [];
        }

        double[] estimates = new double[_names.Length];
        foreach ((int column, double coefficient) in solutions.SelectMany(solution => solution.Terms))
        {
            estimates[column] += coefficient / solutions.Length;
        }

        return
        [
            new Coefficient("(Intercept)", solutions.Average(solution => solution.Intercept), double.NaN),
            .. _names.Select((name, column) => new Coefficient(name, estimates[column], double.NaN)),
        ];
    }

    /// <summary>A new row belongs to no fold, so it gets the mean logit of all the folds' models.</summary>
    public override ScorePredictor NewPredictor() =>
        new LearnedPredictor(_design, _weightSource, _learning, _learned.Models);

    protected override ScoreFit CreateReplica() => this;

    private static void RequireOverlap(double[] logits, double[] treated)
    {
        int certain = logits.Count(double.IsInfinity);
        if (certain > 0)
        {
            throw new EstimationException(
                $"The learner gave {Phrases.Count(certain, "row", "rows")} a propensity score of exactly 0 or 1. "
                    + "Make it smooth its probabilities, which must lie strictly between.");
        }

        IEnumerable<double> InArm(int arm) => logits.Where((_, row) => treated[row] == arm);
        if (InArm(Cohort.Control).Max() < InArm(Cohort.Treated).Min())
        {
            throw new EstimationException(
                "The learned propensity score separates the arms completely, so no rows can be compared. Take out "
                    + "any covariate that records the treatment, or use a larger penalty.");
        }
    }
}
