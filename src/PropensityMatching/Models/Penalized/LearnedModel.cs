namespace PropensityMatching;

/// <summary>A fitted function of some columns. It holds no data, and threads can share it.</summary>
internal abstract record LearnedModel
{
    /// <summary>The columns that its terms use, with those terms' standardized coefficients, if it can tell.</summary>
    public (int Column, double Size)[] Sizes { get; init; } = [];

    /// <summary>The linear predictor of some rows: the logit, for a 0/1 response.</summary>
    /// <param name="columns">The columns, in the order of those fitted.</param>
    /// <param name="rows">The rows wanted, ascending.</param>
    public abstract double[] Predict(Predictor[] columns, int[] rows);

    /// <summary>The model plus a linear function of its columns.</summary>
    public virtual LearnedModel Plus(LassoSolution line) => new Sum(this, new ColumnModel(line));

    /// <summary>intercept + Σ coefficient × column, in the given rows.</summary>
    protected static double[] Combine(double intercept, IEnumerable<(Predictor, double)> terms, int[] rows)
    {
        double[] sums = Vectors.Filled(rows.Length == 0 ? 0 : rows[^1] + 1, intercept);
        foreach ((Predictor column, double coefficient) in terms)
        {
            for (int entry = 0; entry < column.Count && column.RowAt(entry) < sums.Length; entry++)
            {
                sums[column.RowAt(entry)] += coefficient * column.ValueAt(entry);
            }
        }

        return Array.ConvertAll(rows, row => sums[row]);
    }

    internal sealed record Sum(LearnedModel First, LearnedModel Second) : LearnedModel
    {
        public override double[] Predict(Predictor[] columns, int[] rows)
        {
            double[] sums = First.Predict(columns, rows);
            Vectors.AddMultiple(sums, 1, Second.Predict(columns, rows), sums);
            return sums;
        }
    }
}
