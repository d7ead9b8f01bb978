namespace PropensityMatching.Benchmarks;

/// <summary>Rows from the baseline's design, for sizes and shapes that are not compared with R.</summary>
internal static class SyntheticData
{
    public static string Formula(int covariates) =>
        string.Join(" + ", Enumerable.Range(1, covariates).Select(index => $"x{index}"));

    public static StudyData Draw(int rows, int covariates = 10, bool binary = false)
    {
        var random = new RandomStream(seed: 1, stream: 0);
        (double[] logit, double[] risk, StudyData data) = (
            Vectors.Filled(rows, -1.2),
            new double[rows],
            StudyData.Empty);
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];
        for (int index = 1; index <= covariates; index++)
        {
            double[] x = Column(_ => binary ? random.NextIndex(2) : Math.Round(random.NextNormal(), 5));
            double strength = index > 10 ? 0 : 1;
            Vectors.AddMultiple(logit, strength * (index % 2 == 1 ? 0.3 : -0.2), x, logit);
            Vectors.AddMultiple(risk, strength * (index % 2 == 1 ? 0.3 : 0.1), x, risk);
            data = data.WithColumn($"x{index}", x);
        }

        double[] treated = Column(row => random.NextUniform() < 1 / (1 + Math.Exp(-logit[row])) ? 1 : 0);
        double[] failure = Column(row =>
            -Math.Log(1 - random.NextUniform()) / Math.Exp(risk[row] - (0.3 * treated[row])));
        double[] censoring = Column(_ => 4 * random.NextUniform());
        return data.WithColumn("treated", treated)
            .WithColumn("time", Column(row => Math.Ceiling(1000 * Math.Min(failure[row], censoring[row]))))
            .WithColumn("status", Column(row => failure[row] <= censoring[row] ? 1 : 0))
            .WithColumn("y", Column(row => Math.Round(risk[row] + treated[row] + random.NextNormal(), 5)))
            .WithColumn("stratum", Column(row => 1 + (row % 10)))
            .WithColumn("cluster", Column(row => 1 + (row % 50)))
            .WithColumn("weight", Column(row => 130 + (30 * (row % 10))));
    }
}
