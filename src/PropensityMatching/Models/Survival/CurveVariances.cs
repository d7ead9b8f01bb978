namespace PropensityMatching;

/// <summary>
/// The variance of a product-limit curve at all its times, by running sums, with the weights taken as fixed. With M the
/// martingale of events of any kind and M₁ that of the event, a row's influence on the curve C at t is
/// −A(t) − C(t) B(t), where B = ∫ dM / survivors and A = ∫ S(u−) dM₁ / at risk − C(u) dM / survivors.
/// </summary>
internal static class CurveVariances
{
    /// <summary>Σ (weight × influence)² after the first 0, 1, 2… event times: the infinitesimal jackknife.</summary>
    public static double[] Robust(ProductLimit curve, double[] weights, RowGroups? clusters = null)
    {
        RiskTable table = curve.Table;
        var a = new RiskSlopes(table.Count);
        var b = new RiskSlopes(table.Count);
        for (int time = 0; time < table.Count; time++)
        {
            double survivors = table.Survivors(time);
            double inverse = survivors > 0 ? table.AtRisk[time] / survivors : 0;
            double ofAnyEvent = -curve.Survival[time + 1] * inverse;
            a.SetFromHazards(table, time, curve.EventFree[time] + ofAnyEvent, ofAnyEvent);
            b.SetFromHazards(table, time, inverse, inverse);
        }

        double[] SumsOf(RiskSlopes first, RiskSlopes second) => clusters is null
            ? SumsOfProducts(table, weights, first, second)
            : SumsByCluster(table, weights, clusters, first, second);

        double[] variances = SumsOf(b, b);
        Vectors.Multiply(variances, curve.Survival, variances);
        Vectors.Multiply(variances, curve.Survival, variances);

        // Without competing events A is zero.
        if (table.FollowUp.IsCompeting is not null)
        {
            double[] squares = SumsOf(a, a);
            double[] products = SumsOf(a, b);
            Vectors.Multiply(products, curve.Survival, products);
            Vectors.AddMultiple(variances, 1, squares, variances);
            Vectors.AddMultiple(variances, 2, products, variances);
        }

        return Array.ConvertAll(variances, variance => Math.Max(0, variance));
    }

    /// <summary>Greenwood's S² Σ events / (at risk × survivors), for unweighted rows with one kind of event.</summary>
    public static double[] Greenwood(ProductLimit curve)
    {
        RiskTable table = curve.Table;
        double[] variances = new double[table.Count + 1];
        double sum = 0;
        for (int time = 0; time < table.Count; time++)
        {
            double survivors = table.Survivors(time);
            sum += survivors > 0 ? table.Events[time] / (table.AtRisk[time] * survivors) : 0;
            variances[time + 1] = curve.Survival[time + 1] * curve.Survival[time + 1] * sum;
        }

        return variances;
    }

    /// <summary>Greenwood's form for any one estimate: the events at each time are binomial.</summary>
    public static double Greenwood(RiskTable table, RiskSlopes slopes) =>
        Enumerable.Range(0, table.Count)
            .Where(time => table.Events[time] > 0)
            .Sum(time =>
                Math.Pow(slopes.Events[time], 2) * table.Events[time] * table.Survivors(time) / table.AtRisk[time]);

    // Σ weight² X(t) Y(t) for two integrals. While a row is at risk X(t) = x(t) − x(entry), with x the same for all
    // rows, so the sum is a polynomial in x(t) and y(t) whose coefficients change only when a row enters or exits.
    private static double[] SumsOfProducts(RiskTable table, double[] weights, RiskSlopes first, RiskSlopes second)
    {
        FollowUpData followUp = table.FollowUp;
        double[] x = first.CumulativeAtRisk();
        double[] y = second.CumulativeAtRisk();
        var changes = new Polynomial[table.Count + 1];
        foreach (int row in table.Rows)
        {
            int entry = followUp.Grid.EntryOf(row);
            int exit = followUp.Grid.Exits[row];
            double square = weights[row] * weights[row];
            double finalX = x[exit] - x[entry] + first.OfEnding(followUp.EndingOf(row), exit);
            double finalY = y[exit] - y[entry] + second.OfEnding(followUp.EndingOf(row), exit);
            var whileAtRisk = new Polynomial(1, -y[entry], -x[entry], x[entry] * y[entry]);
            changes[entry] = changes[entry].Plus(square, whileAtRisk);
            changes[exit] = changes[exit].Plus(-square, whileAtRisk).Plus(square, new(0, 0, 0, finalX * finalY));
        }

        return Accumulate(changes, x, y);
    }

    // A cluster's integrals are X(t) = offset + (its weight at risk) × x(t), which changes where a row enters or exits.
    private static double[] SumsByCluster(
        RiskTable table, double[] weights, RowGroups clusters, RiskSlopes first, RiskSlopes second)
    {
        FollowUpData followUp = table.FollowUp;
        double[] x = first.CumulativeAtRisk();
        double[] y = second.CumulativeAtRisk();

        // Move 2r is the entry of the table's row r, and move 2r + 1 its exit.
        int[] owners = [.. table.Rows.SelectMany(row => Enumerable.Repeat(clusters.GroupOfRow[row], 2))];
        double[] places =
            [.. table.Rows.SelectMany(row => (double[])[followUp.Grid.EntryOf(row), followUp.Grid.Exits[row]])];
        var moves = PersonRows.Of(clusters with { GroupOfRow = owners }, places);
        var changes = new Polynomial[table.Count + 1];
        for (int cluster = 0; cluster < moves.Count; cluster++)
        {
            (double atRisk, double offsetX, double offsetY) = (0, 0, 0);
            Polynomial Product() => new(atRisk * atRisk, atRisk * offsetY, atRisk * offsetX, offsetX * offsetY);
            foreach (int move in moves[cluster])
            {
                int row = table.Rows[move / 2];
                int place = (int)places[move];
                Ending ending = move % 2 == 0 ? Ending.Censored : followUp.EndingOf(row);
                double leaving = move % 2 == 0 ? -weights[row] : weights[row];
                changes[place] = changes[place].Plus(-1, Product());
                atRisk -= leaving;
                offsetX += leaving * (x[place] + first.OfEnding(ending, place));
                offsetY += leaving * (y[place] + second.OfEnding(ending, place));
                changes[place] = changes[place].Plus(1, Product());
            }
        }

        return Accumulate(changes, x, y);
    }

    private static double[] Accumulate(Polynomial[] changes, double[] x, double[] y)
    {
        double[] sums = new double[changes.Length];
        Polynomial present = default;
        for (int steps = 0; steps < sums.Length; steps++)
        {
            present = present.Plus(1, changes[steps]);
            sums[steps] = present.At(x[steps], y[steps]);
        }

        return sums;
    }

    private readonly record struct Polynomial(double OfXY, double OfX, double OfY, double Constant)
    {
        public double At(double x, double y) => (OfXY * x * y) + (OfX * x) + (OfY * y) + Constant;

        public Polynomial Plus(double factor, Polynomial other) => new(
            OfXY + (factor * other.OfXY),
            OfX + (factor * other.OfX),
            OfY + (factor * other.OfY),
            Constant + (factor * other.Constant));
    }
}
