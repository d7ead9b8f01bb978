namespace PropensityMatching;

/// <summary>A product that could join a flexible model, and the penalty below which it would.</summary>
internal readonly record struct Candidate(BasisTerm Parent, Predictor ParentColumn, BasisFactor Factor, double Entry);

/// <summary>
/// Proposes terms for a flexible model: any function of one covariate, times a parent. The parents are the constant,
/// the model's largest terms, those terms less one factor, which lets a product move one of its knots, and a few
/// covariates that are not in the model.
/// </summary>
/// <param name="covariates">The covariates.</param>
/// <param name="modifier">The 0/1 covariate, if any, that may change every term and so is a parent always.</param>
/// <param name="fit">The fit whose residuals the terms should explain.</param>
internal sealed class TermSearch(BinnedCovariates covariates, int? modifier, LassoFit fit)
{
    /// <summary>The most factors of a product, besides the modifier.</summary>
    private const int HighestDegree = 3;
    private const int Scouts = 5;

    // A term's squared multiple of the penalty is a sum of these. The best of m useless terms has a slope that grows
    // as √(log m), so each choice of a covariate, and of a knot, adds to it.
    private const double BaseCost = 0.5;
    private const double ModifierCost = 0.3;
    private const double CovariateCost = 0.6;
    private const double KnotCost = 0.8;

    private readonly FactorSearch _factors = new(covariates, fit);
    private Dictionary<BasisTerm, Predictor> _parentColumns = [];
    private int _nextScout;

    /// <summary>A 0/1 response says too little about each term to support as many products.</summary>
    private int MostParents => fit.Loss.IsBinary ? 12 : 20;

    /// <summary>A term's multiple of the penalty.</summary>
    public double PenaltyFactor(BasisTerm term) => Math.Sqrt(BaseCost + term.Factors.Sum(Cost));

    /// <summary>The terms that would enter at a penalty, the strongest first.</summary>
    /// <param name="model">The terms in use, each with its size.</param>
    /// <param name="penalty">The penalty.</param>
    public IEnumerable<Candidate> Candidates(IEnumerable<(BasisTerm Term, double Size)> model, double penalty)
    {
        _parentColumns = Parents(model).Union(NextScouts()).ToDictionary(parent => parent, ColumnOf);
        List<Candidate> candidates = [];
        foreach ((BasisTerm parent, Predictor column) in _parentColumns)
        {
            double parentFactor = PenaltyFactor(parent);
            foreach (FactorChoice choice in _factors.Search(column, penalty * parentFactor))
            {
                double entry = choice.Slope / Math.Sqrt((parentFactor * parentFactor) + Cost(choice.Factor));
                candidates.Add(new Candidate(parent, column, choice.Factor, entry));
            }
        }

        // Two columns can be the same in these rows. Ranking in single precision keeps rounding from choosing.
        double strongest = candidates.Select(candidate => candidate.Entry).DefaultIfEmpty().Max();
        return candidates
            .Where(candidate => candidate.Entry > penalty)
            .OrderByDescending(candidate => (float)(candidate.Entry / strongest));
    }

    private Predictor ColumnOf(BasisTerm parent) =>
        _parentColumns.TryGetValue(parent, out Predictor column)
            ? column
            : parent.Evaluate(covariates.Ones, covariates.Columns);

    private IEnumerable<BasisTerm> Parents(IEnumerable<(BasisTerm Term, double Size)> model)
    {
        Dictionary<BasisTerm, double> importance = new() { [BasisTerm.One] = double.PositiveInfinity };
        void Credit(BasisTerm term, double size) => importance[term] = importance.GetValueOrDefault(term) + size;

        foreach ((BasisTerm term, double size) in model)
        {
            Credit(term, size);
            if (term.Factors is [{ IsStep: true } step])
            {
                Credit(BasisTerm.One.Times(step.OtherSide), size);
            }

            for (int position = 0; position < term.Factors.Length; position++)
            {
                Credit(term.Without(position), size / 2);
            }
        }

        return importance
            .Where(entry => entry.Key.Factors.Count(factor => factor.Covariate != modifier) < HighestDegree)
            .OrderByDescending(entry => entry.Value)
            .Take(MostParents)
            .Select(entry => entry.Key);
    }

    /// <summary>
    /// A few covariates, each in its turn. Two that act only through their product never enter alone, and so would
    /// never be parents.
    /// </summary>
    private List<BasisTerm> NextScouts()
    {
        List<BasisTerm> scouts = [];
        while (scouts.Count < Math.Min(Scouts, covariates.Bins.Length))
        {
            scouts.Add(covariates.PlainTerm(_nextScout));
            _nextScout = (_nextScout + 1) % covariates.Bins.Length;
        }

        return scouts;
    }

    private double Cost(BasisFactor factor)
    {
        if (factor.Covariate == modifier)
        {
            return ModifierCost;
        }

        bool hasKnot = factor.Shape != FactorShape.Line && !covariates.Bins[factor.Covariate].IsTwoValued;
        return hasKnot ? CovariateCost + KnotCost : CovariateCost;
    }
}
