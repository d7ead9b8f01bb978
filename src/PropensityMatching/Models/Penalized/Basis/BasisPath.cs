using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The lasso on a basis that grows along the path: at each penalty the terms that would enter are sought afresh. A
/// term's penalty eases as the term grows, so that what is clearly there is hardly shrunk.
/// </summary>
internal sealed class BasisPath : LassoPath
{
    private const int MostTerms = 500;
    private const int MostNewTerms = 40;

    /// <summary>One signal shows through many parents, and would otherwise take every place.</summary>
    private const int MostNewTermsOfCovariate = 4;

    /// <summary>The slope that counts as none, as a share of the penalty.</summary>
    private const double Tolerance = 0.02;

    /// <summary>How far a prediction may lie beyond those of the rows fitted, as a share of their range.</summary>
    private const double Margin = 0.1;

    /// <summary>
    /// What is left of the penalty in a final refit: enough to keep a term finite if it separates the arms.
    /// </summary>
    private const double RelaxedFactor = 0.02;

    /// <summary>A term's penalty is halved once the term is this many times as large as λ would shrink it.</summary>
    private const double HalvingSize = 0.5;

    private readonly BinnedCovariates _covariates;
    private readonly TermSearch _search;
    private readonly List<BasisTerm> _termsById = [];

    /// <param name="covariates">The covariates.</param>
    /// <param name="modifier">A 0/1 covariate that is not penalised, and that may change every term.</param>
    /// <param name="loss">The response.</param>
    /// <param name="weights">The row weights.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public BasisPath(
        BinnedCovariates covariates, int? modifier, LassoLoss loss, double[] weights, CancellationToken cancellation)
        : base(new LassoFit(loss, weights, new GramDescent(), cancellation))
    {
        _covariates = covariates;
        _search = new TermSearch(covariates, modifier, Fit);
        if (modifier is int covariate)
        {
            AdmitUnshrunk(BasisTerm.One.Times(new BasisFactor(covariate, FactorShape.StepAbove, 0)), ownPenalty: 0);
        }
    }

    public override double Ratio => 0.8;

    /// <summary>The covariates whose main effects are in the model from the start, unshrunk.</summary>
    public required int[] Unshrunk { get; init; }

    public override double Start()
    {
        double slight = Shrinkage.SlightPenalty(Fit);
        Array.ForEach(Unshrunk, covariate => AdmitUnshrunk(_covariates.PlainTerm(covariate), slight));
        double negligible = 1e-6 * Fit.ResponseDeviation();
        Fit.Solve(0, Unshrunk.Length > 0 ? slight / 10 : negligible);
        return _search.Candidates(Sizes(), negligible).FirstOrDefault().Entry;
    }

    public override void Advance(double penalty)
    {
        Fit.Terms.RemoveAll(term => term.Coefficient == 0 && term.Factor > 0);
        double shrinkage = penalty / Vectors.Sum(Fit.Curvatures);
        foreach (LassoTerm term in Fit.Terms.Where(term => term.Factor > 0))
        {
            term.Factor = _search.PenaltyFactor(_termsById[term.Id]) / (1 + (term.Size / (HalvingSize * shrinkage)));
        }

        // Solving first keeps the search from finding again what the terms in use can explain.
        Fit.Solve(penalty, Tolerance * penalty);
        Grow(penalty);
        Fit.Solve(penalty, Tolerance * penalty);
    }

    /// <summary>
    /// For a propensity whose shrinkage no other model makes up for. The terms chosen are refitted almost without a
    /// penalty, and then balance the arms as a regression's do.
    /// </summary>
    public override void Finish(double penalty)
    {
        Fit.Terms.RemoveAll(term => term.Coefficient == 0 && term.Factor > 0);
        Fit.Terms.ForEach(term => term.Factor = Math.Min(term.Factor, RelaxedFactor));
        Fit.Solve(penalty, Math.Max(Tolerance * RelaxedFactor * penalty, 1e-6 * Fit.ResponseDeviation()));
    }

    public override double Loss(double[] weights) => Fit.Loss.Total(Model().Limit(Fit.Predictors), weights);

    public override BasisModel Model()
    {
        LassoSolution solution = Fit.Solution();
        (double least, double greatest) = Limits();
        return new BasisModel(
            solution.Intercept,
            [.. solution.Terms.Select(term => (_termsById[term.Id], term.Coefficient))],
            least,
            greatest)
        {
            Sizes =
            [
                .. from term in Fit.Terms
                   where term.Coefficient != 0 && !IsModifier(term)
                   from factor in _termsById[term.Id].Factors
                   select (factor.Covariate, term.Size),
            ],
        };
    }

    private static bool IsModifier(LassoTerm term) => term is { Factor: 0, OwnPenalty: 0 };

    [MethodImpl(Lanes.Hot)]
    private (double Least, double Greatest) Limits()
    {
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        for (int row = 0; row < Fit.Predictors.Length; row++)
        {
            double predictor = Fit.Predictors[row];
            if ((predictor < least || predictor > greatest) && Fit.Weights[row] > 0)
            {
                least = Math.Min(least, predictor);
                greatest = Math.Max(greatest, predictor);
            }
        }

        double margin = Margin * (greatest - least);
        return (least - margin, greatest + margin);
    }

    private IEnumerable<(BasisTerm Term, double Size)> Sizes() =>
        Fit.Terms
            .Where(term => term.Coefficient != 0 || IsModifier(term))
            .Select(term => (_termsById[term.Id], IsModifier(term) ? double.PositiveInfinity : term.Size));

    private void Grow(double penalty)
    {
        HashSet<BasisTerm> working = [.. Fit.Terms.Select(term => _termsById[term.Id])];
        int limit = Math.Min(MostTerms, working.Count + MostNewTerms);
        int[] newTerms = new int[_covariates.Columns.Length];
        foreach (Candidate candidate in _search.Candidates(Sizes(), penalty).TakeWhile(_ => working.Count < limit))
        {
            BasisFactor factor = candidate.Factor;
            BasisTerm term = candidate.Parent.Times(factor);
            if (newTerms[factor.Covariate] < MostNewTermsOfCovariate && working.Add(term))
            {
                newTerms[factor.Covariate]++;
                Admit(term, factor.Times(candidate.ParentColumn, _covariates.Columns), _search.PenaltyFactor(term));
            }
        }
    }

    private void AdmitUnshrunk(BasisTerm term, double ownPenalty) =>
        Admit(term, term.Evaluate(_covariates.Ones, _covariates.Columns), penaltyFactor: 0, ownPenalty);

    private void Admit(BasisTerm term, Predictor column, double penaltyFactor, double ownPenalty = 0)
    {
        double deviation = column.Deviation(Fit.Weights);
        if (deviation > 0)
        {
            Fit.Terms.Add(
                new LassoTerm(_termsById.Count, column, deviation, penaltyFactor) { OwnPenalty = ownPenalty });
            _termsById.Add(term);
        }
    }
}
