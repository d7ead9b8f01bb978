using BenchmarkDotNet.Attributes;

namespace PropensityMatching.Benchmarks;

/// <summary>The inner loops, on one thread and ten thousand rows of ten covariates.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private const int Rows = 10_000;

    private readonly double[] _treated;
    private readonly double[] _values;
    private readonly double[] _ones = Vectors.Filled(Rows, 1);
    private readonly double[] _multipliers = new double[Rows];
    private readonly int[] _copies = new int[Rows];
    private readonly double[] _output = new double[Rows];
    private readonly DrawReplicate _draw =
        RowReplicates.Bootstrap([.. Enumerable.Range(0, Rows)], 1, seed: 1).CreateDraw();
    private readonly BinaryRegression _full;
    private readonly BinaryRegression _replica;
    private readonly LeastSquares _leastSquares;

    public Kernels()
    {
        StudyData data = SyntheticData.Draw(Rows);
        (_treated, _values) = (data.GetNumbers("treated", "treatment"), data.GetNumbers("y", "outcome"));
        var regressors = new StandardizedColumns(
            Formula.Parse(Job.Covariates).Build(data).Columns,
            Rows,
            Execution.Serial);
        _full = new BinaryRegression(regressors, BinaryFamily.Logistic, Execution.Serial);
        _replica = new BinaryRegression(regressors, BinaryFamily.Logistic, Execution.Serial);
        _leastSquares = new LeastSquares(regressors, Execution.Serial);
        _full.Fit(_treated, _ones);
        _draw(0, _multipliers, _copies);
    }

    [Benchmark]
    public void LogisticFromScratch() => _replica.Fit(_treated, _ones);

    [Benchmark]
    public void LogisticWarmStarted() => _replica.Fit(_treated, _multipliers, _full);

    [Benchmark]
    public void LeastSquares() => _leastSquares.Fit(_values, _multipliers, _output);

    [Benchmark]
    public void Exponentiate() => Vectors.Exponentiate(_values, _output);

    [Benchmark]
    public void DrawRows() => _draw(0, _multipliers, _copies);

    [Benchmark]
    public int[] Sort() => Sorting.Order(_values);
}
