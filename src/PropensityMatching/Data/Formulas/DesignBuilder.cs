namespace PropensityMatching;

/// <summary>Turns a formula's terms into model columns, with R's treatment contrasts, names and order.</summary>
internal sealed class DesignBuilder
{
    // Up to this many levels, or cells of an interaction, the vector kernels on dense columns are as fast.
    private const int MostDenseLevels = 20;

    private readonly Formula _formula;
    private readonly FormulaScope _scope;
    private readonly BoundVariable[][] _terms;

    public DesignBuilder(Formula formula, FormulaScope scope)
    {
        _formula = formula;
        _scope = scope;
        Dictionary<FormulaVariable, BoundVariable> bound =
            formula.Variables.ToDictionary(variable => variable, variable => variable.Bind(scope));
        _terms = [.. formula.Products.Select(term => Array.ConvertAll(term, variable => bound[variable]))];
    }

    public DesignMatrix Build()
    {
        var limits = new DesignLimits(_scope.Data.RowCount);
        for (int term = 0; term < _terms.Length; term++)
        {
            Measure(term, limits);
        }

        DesignColumn[][] blocks = [.. Enumerable.Range(0, _terms.Length).Select(term => ColumnsOf(term))];
        return new DesignMatrix(
            new FittedDesign(_formula, _scope.Learned),
            _scope.Data.RowCount,
            [.. blocks.SelectMany(block => block)],
            () => [.. blocks.SelectMany(CovariatesOf)],
            () => [.. blocks.SelectMany(WithEveryLevel)]);
    }

    private void Measure(int term, DesignLimits limits)
    {
        double width = 1;
        double entriesInRow = 1;
        foreach (BoundVariable variable in _terms[term])
        {
            width *= variable.Width(HasAllLevels(term, variable));
            entriesInRow *= variable.EntriesInRow;
        }

        bool isShared = _terms[term] is [{ IsShared: true }];
        limits.Add(_formula.Terms[term], width, IsSparse(term) ? entriesInRow : null, isShared);
    }

    private bool IsSparse(int term) =>
        _terms[term].Any(variable => variable is BoundCodes)
        || _terms[term].OfType<BoundFactor>().Aggregate(1.0, (cells, factor) => cells * factor.LevelCount)
            > MostDenseLevels;

    // A factor drops its reference level only if the term without it is already spanned. R also counts x as spanned by
    // an earlier x:z with z numeric; that would let the order of terms change the fit, so it is not followed.
    private bool HasAllLevels(int term, BoundVariable factor)
    {
        if (!factor.ActsAsFactor || _terms[term].Length == 1)
        {
            return false;
        }

        BoundVariable[] margin = [.. _terms[term].Where(variable => variable != factor)];
        bool SpansMargin(BoundVariable[] earlier) =>
            margin.All(earlier.Contains) && earlier.All(variable => variable.ActsAsFactor || margin.Contains(variable));
        return !_terms.Take(term).Any(SpansMargin);
    }

    // The first variable varies fastest.
    private DesignColumn[] ColumnsOf(int term, bool everyLevel = false)
    {
        DesignColumn[] Coding(BoundVariable variable) =>
            variable.Columns((everyLevel && variable is BoundFactor) || HasAllLevels(term, variable), IsSparse(term));

        DesignColumn[] columns = Coding(_terms[term][0]);
        foreach (BoundVariable variable in _terms[term].Skip(1))
        {
            columns = [.. Coding(variable).SelectMany(later => columns.Select(earlier => Interact(earlier, later)))];
        }

        return Array.ConvertAll(columns, column => column with { Term = term });
    }

    private DesignColumn Interact(DesignColumn earlier, DesignColumn later)
    {
        DesignColumn product = earlier.Times(later);
        int[] overflowing = [.. product.RowsNotFinite()];
        return overflowing.Length == 0
            ? product
            : throw _scope.Data.Fault(
                null,
                overflowing,
                $"The term {Wording.Quote(product.Name)} is infinite or undefined",
                "Give its columns in larger units.");
    }

    private IEnumerable<DesignColumn> CovariatesOf(DesignColumn[] block, int term) =>
        _terms[term] is [BoundVariable only] ? only.Covariates(block, term) : block;

    private IEnumerable<DesignColumn> WithEveryLevel(DesignColumn[] block, int term) =>
        _terms[term].Length == 1
            ? CovariatesOf(block, term).Where(column => column.Term == term)
            : ColumnsOf(term, everyLevel: true);
}
