namespace PropensityMatching.Tests;

/// <summary>
/// The prognostic design: six normal covariates, of which two confound and three more only predict the outcomes, and no
/// treatment effect. Rows also carry a survey design and replicate weights that are independent of all else.
/// </summary>
internal static class SimulatedCohort
{
    public const string Covariates = "x1 + x2 + x3 + x4 + x5 + x6";

    private const int Strata = 8;
    private const int Clusters = 24;

    public static readonly string[] JackknifeColumns =
    [
        .. Enumerable.Range(0, Clusters).Select(cluster => $"jk{cluster}"),
    ];
    public static readonly string[] BootstrapColumns =
    [
        .. Enumerable.Range(0, 20).Select(replicate => $"boot{replicate}"),
    ];

    public static StudyData Draw(int rows, int seed, double intercept = 0)
    {
        var random = new RandomStream(seed, stream: 1L << 40);
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];
        double[][] x = [.. Enumerable.Range(0, 6).Select(_ => Column(_ => random.NextNormal()))];
        double[] score = Column(row => 1 / (1 + Math.Exp(-intercept - (0.5 * (x[0][row] + x[1][row])))));
        double[] risk = Column(row => (0.4 * (x[0][row] + x[1][row])) + x[2][row] + x[3][row] - x[4][row]);
        double[] failure = Column(row => -Math.Log(1 - random.NextUniform()) / Math.Exp(risk[row]));
        double[] censoring = Column(_ => 10 * random.NextUniform());
        return Enumerable
            .Range(0, 6)
            .Aggregate(StudyData.Empty, (data, column) => data.WithColumn($"x{column + 1}", x[column]))
            .WithColumn("score", score)
            .WithColumn("treated", Column(row => random.NextUniform() < score[row] ? 1 : 0))
            .WithColumn("time", Column(row => Math.Min(failure[row], censoring[row])))
            .WithColumn("status", Column(row => failure[row] <= censoring[row] ? 1 : 0))
            .WithColumn("y", Column(row => risk[row] + random.NextNormal()))
            .WithColumn("weight", Column(_ => 1 + (2 * random.NextUniform())))
            .WithColumn("stratum", Column(row => row % Strata))
            .WithColumn("cluster", Column(row => row % Clusters));
    }

    public static StudyData WithReplicateWeights(this StudyData data)
    {
        var random = new RandomStream(seed: 1, stream: 1L << 41);
        StudyData Add(StudyData table, string name, double[] factors) =>
            table.WithColumn(name, data.Numbers("weight").Select((weight, row) => weight * factors[row % Clusters]));
        double[] Factors(Func<int, double> factor) => [.. Enumerable.Range(0, Clusters).Select(factor)];
        StudyData jackknifed = JackknifeColumns
            .Index()
            .Aggregate(data, (table, column) =>
                Add(table, column.Item, Factors(cluster => cluster == column.Index ? 0 : Clusters / (Clusters - 1.0))));
        return BootstrapColumns.Aggregate(jackknifed, (table, name) =>
            Add(table, name, Factors(_ => -Math.Log(1 - random.NextUniform()))));
    }

    public static StudyData Change(this StudyData data, string column, Func<double, int, double> change) =>
        data.WithColumn(column, data.Numbers(column).Select(change));
}
