namespace PropensityMatching;

/// <summary>A lasso on given columns. A term's id is its column's position.</summary>
internal sealed record ColumnModel(LassoSolution Solution) : LearnedModel
{
    public override double[] Predict(Predictor[] columns, int[] rows) =>
        Combine(Solution.Intercept, Solution.Terms.Select(term => (columns[term.Id], term.Coefficient)), rows);

    public override LearnedModel Plus(LassoSolution line) => this with { Solution = Solution.Plus(line) };
}
