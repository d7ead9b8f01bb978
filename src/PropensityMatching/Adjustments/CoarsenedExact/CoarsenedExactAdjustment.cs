namespace PropensityMatching;

/// <summary>
/// See <see cref="Adjustment.CoarsenedExact"/>. A row's stratum is its <see cref="SampleRow.Group"/>.
/// </summary>
public sealed class CoarsenedExactAdjustment : Adjustment
{
    private const int MostValuesKept = 10;

    private static readonly AdjustmentTraits Declared = new(nameof(CoarsenedExact))
    {
        Reference = Citations.CoarsenedExact,
    };

    private readonly Formula _formula;

    // Null for the number that Sturges's rule gives the rows.
    private int? _bins;
    private bool _isExact;

    internal CoarsenedExactAdjustment(Formula formula)
        : base(Declared)
    {
        _formula = formula.Columns.Count > 0
            ? formula
            : throw new ArgumentException("Name at least one covariate to match on.", nameof(formula));

        // The strata balance their own bins exactly, so what the balance table must show is the numbers within them.
        IEnumerable<string> cut =
            from variable in formula.Variables
            where variable.Syntax
                is { Kind: SyntaxKind.Call, Symbol: "cut", Operands: [{ Kind: SyntaxKind.Column }, ..] }
            select $"`{variable.Columns[0]}`";
        Covariates = Formula.OfTerms([.. formula.Products, .. cut.SelectMany(name => Formula.Parse(name).Products)]);
    }

    /// <summary>
    /// Cuts each number with over 10 values into so many bins of equal size. The default for n rows is 1 + log₂ n,
    /// rounded up.
    /// </summary>
    public CoarsenedExactAdjustment WithBins(int bins) =>
        With<CoarsenedExactAdjustment>(copy => (copy._bins, copy._isExact) = (Require.Between(bins, 2, 1000), false));

    /// <summary>Matches on every value as the formula gives it, which is exact matching.</summary>
    public CoarsenedExactAdjustment WithoutBins() =>
        With<CoarsenedExactAdjustment>(copy => (copy._bins, copy._isExact) = (null, true));

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        new CellWeigher(sample, CellsOf(sample.Cohort));

    private protected override Options Declare(StoredSetting stored) =>
        stored.Declare(this, Traits.Name)
            .Given(nameof(Formula), _formula.Text)
            .Whole("Bins", _bins, (old, bins) => old.WithBins(bins))
            .Flag(nameof(WithoutBins), _isExact, old => old.WithoutBins());

    private protected override IEnumerable<string?> Describe() =>
    [
        $"{(_isExact ? "" : "coarsened ")}exact matching on {_formula.Text}",
        _isExact
            ? null
            : $"with any number of over {MostValuesKept} values in {(object?)_bins ?? "1 + log2(rows)"} equal bins",
    ];

    // Each column splits the cells further. A sparse one touches only its entries, so a wide factor costs one pass.
    private RowGroups CellsOf(Cohort cohort)
    {
        int[] cells = new int[cohort.Count];
        int count = 1;
        foreach (DesignColumn column in cohort.DesignOf(_formula).AllColumns)
        {
            var parts = new Dictionary<(int Cell, double Value), int>();
            foreach ((int row, double value) in Coarsened(column, cohort).Where(entry => entry.Value != 0))
            {
                count += parts.TryAdd((cells[row], value), count) ? 1 : 0;
                cells[row] = parts[(cells[row], value)];
            }
        }

        int[] numbered = ExactStrata.Cross(cells, cells);
        return new RowGroups(numbered, numbered.Max() + 1);
    }

    private IEnumerable<(int Row, double Value)> Coarsened(DesignColumn column, Cohort cohort)
    {
        if (_isExact || !column.Entries().DistinctBy(entry => entry.Value).Skip(MostValuesKept).Any())
        {
            return column.Entries();
        }

        int bins = _bins ?? (1 + (int)Math.Ceiling(Math.Log2(cohort.Count)));
        int[] binOfRow = new int[cohort.Count];
        ScoreStrata.Cut(Standardization.Apply(column.ToDense(cohort.Count)), cohort.Weights, bins, binOfRow);
        return binOfRow.Select((bin, row) => (row, (double)bin));
    }
}
