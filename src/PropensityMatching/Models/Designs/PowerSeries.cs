namespace PropensityMatching;

/// <summary>
/// The full polynomial of some degree in a few variables, with further columns entering linearly. It reads the
/// arrays afresh on every pass, so it follows scores that a replicate has refitted in place.
/// </summary>
internal sealed class PowerSeries : Regressors
{
    private readonly double[][] _inputs;
    private readonly (int Left, int Right)[] _products;
    private Cubic? _cubic;

    public PowerSeries(double[][] variables, int degree, double[][] linearColumns, int rowCount)
        : base(rowCount, (int)CountTerms(variables.Length, degree) + linearColumns.Length)
    {
        _inputs = [.. variables, .. linearColumns];
        Standardizations = Array.ConvertAll(_inputs, input => Standardization.Of(input));

        // Each monomial is an earlier one times a variable no lower than its last, which lists each once.
        var products = new List<(int, int)>();
        List<(int Column, int LastVariable)> previous = [.. Enumerable.Range(1, variables.Length).Select(v => (v, v))];
        for (int power = 2; power <= degree; power++)
        {
            var current = new List<(int, int)>();
            foreach ((int column, int lastVariable) in previous)
            {
                for (int variable = lastVariable; variable <= variables.Length; variable++)
                {
                    products.Add((column, variable));
                    current.Add((_inputs.Length + products.Count, variable));
                }
            }

            previous = current;
        }

        _products = [.. products];
        _cubic = NewCubic();
    }

    public override Cubic? AsCubic => _cubic;

    /// <summary>The number of monomials, the constant included.</summary>
    public static double CountTerms(int variables, int degree)
    {
        double terms = 1;
        for (int power = 1; power <= degree; power++)
        {
            terms = terms * (variables + power) / power;
        }

        return terms;
    }

    /// <summary>Standardizes the inputs by their present values, for when those have changed entirely.</summary>
    public void Restandardize()
    {
        for (int input = 0; input < _inputs.Length; input++)
        {
            Standardizations[input] = Standardization.Of(_inputs[input]);
        }

        _cubic = NewCubic();
    }

    public override ReadOnlySpan<double> Tile(int index, double[] scratch)
    {
        for (int input = 0; input < _inputs.Length; input++)
        {
            FillColumn(index, _inputs[input], scratch, input);
        }

        int column = 1 + _inputs.Length;
        foreach ((int left, int right) in _products)
        {
            Vectors.Multiply(
                scratch.AsSpan(left * TileRows, TileRows),
                scratch.AsSpan(right * TileRows, TileRows),
                scratch.AsSpan(column * TileRows, TileRows));
            column++;
        }

        return scratch;
    }

    private Cubic? NewCubic() =>
        _inputs.Length == 1 && ColumnCount == 4 ? new Cubic(_inputs[0], Standardizations[0]) : null;
}
