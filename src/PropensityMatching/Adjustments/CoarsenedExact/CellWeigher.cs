namespace PropensityMatching;

/// <summary>Weighs within strata that are fixed, and may be as small as one row in each arm.</summary>
internal sealed class CellWeigher(SampleWeights sample, RowGroups cells) : StratumWeigher(sample, cells)
{
    private int[]? _clusters;

    public override void Weigh(int[]? copies) => WeighWithin(Groups);

    public override Weigher For(SampleWeights replica, ScoreSet scores) => new CellWeigher(replica, Strata);

    /// <summary>
    /// With H̄ an arm's mean influence in a row's cell, the row's term is v(H − H̄ of its arm) + t(H̄₀ + H̄₁). An arm
    /// with one row in a cell has no residual to show its noise, so such a cell counts as one unit, at that row.
    /// </summary>
    public override void Differentiate(Derivatives derivatives)
    {
        double[] influence = derivatives.In(Sample.Weights)!;
        double[]? byTarget = derivatives.In(Sample.TargetWeights);
        double[] targets = Sample.TargetWeights;
        double[][] means = [MeansIn(Cohort.Control, influence), MeansIn(Cohort.Treated, influence)];
        double[][] sizes = Array.ConvertAll(Cohort.Arms, Strata.Totals);
        double[] ofTarget = Strata.Totals(targets);
        double[] squares = Strata.Totals(Array.ConvertAll(targets, target => target * target));

        int[] carriers = new int[Strata.Count];
        Array.Fill(carriers, -1);
        double[] terms = Arrays.Zeroed<double>(Cohort.Count);
        foreach (int row in Cohort.Data.RowsWhere(row => Sample.Weights[row] > 0))
        {
            (int arm, int cell) = (Cohort.ArmOf(row), Groups[row]);
            double residual = Sample.Weights[row] * (influence[row] - means[arm][cell]);
            if (Sample.Settings.Imputes(arm) && sizes[arm][cell] > 1)
            {
                // The mean takes one degree of freedom from the residuals, and the target's rows count its error too.
                double uncounted = 1 - (squares[cell] / (ofTarget[cell] * ofTarget[cell]));
                residual *= Math.Sqrt(Math.Max(0, uncounted) * sizes[arm][cell] / (sizes[arm][cell] - 1));
            }
            else if (Sample.Settings.Imputes(arm) && (carriers[cell] < 0 || ComesFirst(row, carriers[cell])))
            {
                carriers[cell] = row;
            }

            terms[row] = residual + (targets[row] * (means[0][cell] + means[1][cell] + (byTarget?[row] ?? 0)));
        }

        double[] ofCell = Strata.Totals(terms);
        foreach (int row in Cohort.Data.RowsWhere(row => carriers[Groups[row]] >= 0))
        {
            terms[row] = carriers[Groups[row]] == row ? ofCell[Groups[row]] : 0;
        }

        derivatives.AddRowTerms(terms);
    }

    // Which of two lone rows carries their cell matters only if they lie in different clusters.
    private bool ComesFirst(int row, int other)
    {
        _clusters ??= Cohort.Survey is null ? [] : Cohort.UnitsToDraw.ClusterOfRow;
        return _clusters is { Length: > 0 } && _clusters[row] < _clusters[other];
    }

    private double[] MeansIn(int arm, double[] values)
    {
        double[] products = Arrays.Uninitialized<double>(values.Length);
        Vectors.Multiply(Sample.RowWeights, Cohort.Arms[arm], products);
        Vectors.Multiply(products, values, products);
        return [.. Strata.Totals(products).Zip(Totals[arm], (sum, weight) => weight > 0 ? sum / weight : 0)];
    }
}
