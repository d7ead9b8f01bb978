namespace PropensityMatching;

/// <summary>
/// Tells imbalance from chance. A cheap statistic ranks all the columns, and all their squares and products; the few
/// that stand out then get a test that follows the weights and the clusters, at Bonferroni's level.
/// </summary>
internal sealed partial class ImbalanceSearch
{
    // The chance of a false finding among the columns, and again among their squares and products.
    private const double Level = 0.025;
    private const int MostTested = 8;
    private const int MostColumnsToMultiply = 200;

    // A cheap statistic this near the critical value earns the exact test.
    private const double NearMiss = 0.75;

    // On long data the exact test of a product costs a fifth of the whole fit, so there it takes a nearer miss.
    private const double NearMissOnLongData = 0.9;
    private const int FewestLongRows = 100_000;

    private readonly FittedSample _fit;
    private readonly Cohort _cohort;
    private readonly ArmMoments[] _arms;
    private double[]? _shares;
    private double[]? _curvatures;

    /// <param name="fit">The adjusted sample.</param>
    /// <param name="arms">The moments of each arm's adjusted weights.</param>
    public ImbalanceSearch(FittedSample fit, ArmMoments[] arms)
    {
        _fit = fit;
        _cohort = fit.Cohort;
        _arms = arms;
    }

    private double[] Shares => _shares ??= ArmMoments.SignedShares(_fit.Sample.Weights, _arms, _cohort);

    // The standard error of a standardized difference, if the weights had nothing to do with the column.
    private double ByChance => Math.Sqrt((1 / _arms[0].EffectiveSize) + (1 / _arms[1].EffectiveSize));

    /// <summary>The balance table's columns, and a score that no likelihood has fitted to these rows.</summary>
    public List<Imbalance> InColumns(DesignColumn[] columns, double[] differences)
    {
        double critical = CriticalValue(differences.Length + 1);
        List<Imbalance> candidates = [];
        foreach (int column in Largest(differences, NearMiss * critical * ByChance))
        {
            double[] values = columns[column].ToDense(_cohort.Count);
            candidates.Add(new Imbalance(columns[column].Name, values, differences[column]));
        }

        if (_fit.Scores.Propensity is [{ HasEquations: false } given, ..])
        {
            candidates.Add(Measured("logit of the score", given.Scores));
        }

        return candidates.FindAll(candidate => DifferenceStatistic(candidate.Values) > critical);
    }

    /// <summary>
    /// The columns whose difference only weights that go with extreme values could give. A test that follows the
    /// weights cannot find these, since the same few rows inflate its standard error.
    /// </summary>
    public List<int> BeyondEvenWeights(double[] differences) =>
        Largest(differences, CriticalValue(differences.Length + 1) * ByChance);

    /// <summary>
    /// Squares, products and logarithms, which is where a wrong model shows. With a propensity score the test is the
    /// score test for adding the term to its model, which sees more than the adjusted weights do.
    /// </summary>
    public List<Imbalance> InAddedTerms()
    {
        ModelDesign? design = _cohort.Settings.Formulas.Select(_cohort.DesignOf).FirstOrDefault();
        DesignColumn[] dense = Array.FindAll(design?.AllColumns ?? [], column => !column.IsSparse);
        DesignColumn[] columns = dense[..Math.Min(dense.Length, MostColumnsToMultiply)];
        if (design is null || columns.Length == 0)
        {
            return [];
        }

        Regressors regressors = columns.Length == design.AllColumns.Length
            ? design.Regressors
            : new StandardizedColumns(
                Array.ConvertAll(columns, column => column.Dense), _cohort.Count, _cohort.Execution);
        double[] contrast = _fit.Scores.Propensity is [ScoreFit propensity, ..] ? ResidualsOf(propensity) : [.. Shares];
        List<Imbalance> found =
            [.. InLogarithms(columns, regressors, contrast), .. InProducts(columns, regressors, contrast)];
        Arrays.Return(contrast);
        return found;
    }

    private List<Imbalance> InProducts(DesignColumn[] columns, Regressors regressors, double[] contrast)
    {
        double critical = CriticalValue(columns.Length * (columns.Length + 1) / 2);
        List<Imbalance> found = [];
        double least = critical * (_cohort.Count < FewestLongRows ? NearMiss : NearMissOnLongData);
        foreach (int pair in Largest(ProductStatistics(regressors, contrast), least))
        {
            int first = pair % columns.Length;
            int second = pair / columns.Length;
            double[] product = Standardization.Apply(columns[first].Dense);
            double[] other = Standardization.Apply(columns[second].Dense);
            Vectors.Multiply(product, other, product);
            if (Math.Abs(AddedTermStatistic(regressors, contrast, product, unexplained: other)) > critical)
            {
                string name = first == second
                    ? $"I({columns[first].Name}^2)"
                    : $"{columns[first].Name}:{columns[second].Name}";
                found.Add(Measured(name, product) with { IsAdded = true });
            }
        }

        return found;
    }

    // The places of the few values of greatest size, among those above the least.
    private static List<int> Largest(double[] values, double least)
    {
        List<int> places = [];
        for (int place = 0; place < values.Length; place++)
        {
            if (Math.Abs(values[place]) > least)
            {
                places.Add(place);
            }
        }

        places.Sort((one, other) => Math.Abs(values[other]).CompareTo(Math.Abs(values[one])));
        return places.GetRange(0, Math.Min(places.Count, MostTested));
    }

    private double CriticalValue(int tests) =>
        Distributions.Quantile(1 - (Level / 2 / tests / _cohort.PairCount), _cohort.DegreesOfFreedom);

    private Imbalance Measured(string name, double[] values) =>
        new(name, values, Vectors.Dot(Shares, values) * Standardization.Of(values).Scale);

    // w(W − e).
    private double[] ResidualsOf(ScoreFit propensity)
    {
        double[] residuals = Arrays.Uninitialized<double>(_cohort.Count);
        Vectors.AddMultiple(_cohort.Arms[Cohort.Treated], -1, propensity.Means, residuals);
        Vectors.Multiply(residuals, _cohort.ComparedWeights, residuals);
        return residuals;
    }

    // w e(1 − e).
    private double[] CurvaturesAt(double[] scores)
    {
        double[] curvatures = Arrays.Uninitialized<double>(scores.Length);
        Vectors.Rescale(scores, 1, -1, curvatures);
        Vectors.Multiply(curvatures, scores, curvatures);
        Vectors.Multiply(curvatures, _cohort.ComparedWeights, curvatures);
        return curvatures;
    }

    // One pass gives Σ a xⱼxₖ for every pair. For normal columns its variance is Σa², and twice that for a square.
    private double[] ProductStatistics(Regressors regressors, double[] contrast)
    {
        var pass = new RowPass(regressors, _cohort.Execution);
        pass.SumMoments(contrast, contrast);
        int count = regressors.ColumnCount - 1;
        double scale = 1 / Math.Sqrt(Vectors.Dot(contrast, contrast));
        double[] statistics = new double[count * count];
        for (int second = 0; second < count; second++)
        {
            for (int first = 0; first <= second; first++)
            {
                double total = pass.Curvature[((second + 1) * regressors.ColumnCount) + first + 1];
                statistics[(second * count) + first] = total * scale / (first == second ? Math.Sqrt(2) : 1);
            }
        }

        return statistics;
    }

    // The difference in weighted means over its standard error, with the weights taken as fixed. The variance about
    // the common mean is the one that holds when there is no difference.
    private double DifferenceStatistic(double[] values)
    {
        double[] weights = Array.ConvertAll(Shares, Math.Abs);
        double[] terms = Arrays.Uninitialized<double>(values.Length);
        Vectors.Rescale(values, Vectors.Dot(weights, values) / 2, 1, terms);
        Vectors.Multiply(terms, Shares, terms);
        return Math.Abs(Vectors.Sum(terms)) / Math.Sqrt(VarianceOfTotal(terms));
    }

    // Σ a u over its standard error, where u is the part of the term that the columns do not explain.
    private double AddedTermStatistic(Regressors regressors, double[] contrast, double[] term, double[] unexplained)
    {
        double[]? scores = _fit.Scores.Propensity.FirstOrDefault()?.Means;
        double[] weights = _curvatures ??= scores is null ? Array.ConvertAll(contrast, Math.Abs) : CurvaturesAt(scores);
        new LeastSquares(regressors, _cohort.Execution).Fit(term, weights, unexplained);
        Vectors.AddMultiple(term, -1, unexplained, unexplained);
        double information = Vectors.SquaresAbout(0, unexplained, weights);
        if (!(information > 1e-9 * Vectors.SquaresAbout(0, term, weights)))
        {
            return 0;
        }

        // The observed variance is too small when the rare arm happens to miss a long tail, and the model's when it
        // happens to hit it. The larger of the two keeps the level.
        Vectors.Multiply(unexplained, contrast, unexplained);
        double expected = scores is not null && _cohort.Settings.Survey?.Weight is null ? information : 0;
        return Vectors.Sum(unexplained) / Math.Sqrt(Math.Max(expected, VarianceOfTotal(unexplained)));
    }

    private double VarianceOfTotal(double[] terms)
    {
        double byRow = Vectors.Dot(terms, terms);
        return Math.Max(byRow, _cohort.Survey?.VarianceOfTotal(terms, _cohort.Weights) ?? 0);
    }
}
