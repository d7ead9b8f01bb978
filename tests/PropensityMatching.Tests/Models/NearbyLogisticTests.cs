namespace PropensityMatching.Tests;

/// <summary>A replicate's quick refit against Newton's method from the start, in double precision.</summary>
public class NearbyLogisticTests
{
    private const int Rows = 5003;

    [Theory]
    [InlineData("bootstrap", 1.0)]
    [InlineData("bootstrap", 1e150)]
    [InlineData("one row left out", 1.0)]
    [InlineData("far", 1.0)]
    public void A_refit_is_within_a_ten_thousandth_of_its_own_change(string replicate, double unitOfWeight)
    {
        var random = new RandomStream(seed: 1, stream: 0);
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, Rows).Select(value)];
        double[] x = Column(_ => random.NextNormal());
        double[] nearCopy = Column(row => x[row] + (0.005 * random.NextNormal()));
        double[] skewed = Column(_ => Math.Exp(random.NextNormal()));
        double[] response = Column(row => random.NextUniform() < 1 / (1 + Math.Exp(1 - x[row])) ? 1 : 0);
        var regressors = new StandardizedColumns([x, nearCopy, x, skewed], Rows, Execution.Serial);
        double[] weights = Column(row => unitOfWeight * replicate switch
        {
            "bootstrap" => -Math.Log(1 - random.NextUniform()),
            "far" => Math.Exp(3 * response[row]),
            _ => row == 7 ? 0 : 1,
        });
        BinaryRegression Fit(double[] rowWeights, BinaryRegression? nearby)
        {
            var model = new BinaryRegression(regressors, BinaryFamily.Logistic, Execution.Serial);
            model.Fit(response, rowWeights, nearby);
            return model;
        }

        double Distance(BinaryRegression one, BinaryRegression other)
        {
            double[] changes = new double[Rows];
            one.Rows.Predict([.. one.Coefficients.Zip(other.Coefficients, (a, b) => a - b)], changes);
            return Math.Sqrt(Vectors.Dot(changes, changes));
        }

        BinaryRegression full = Fit(Column(_ => unitOfWeight), nearby: null);
        BinaryRegression exact = Fit(weights, nearby: null);

        WhitenedLogistic.Suits(full).Should().BeTrue();
        (Distance(Fit(weights, full), exact) / Distance(full, exact)).Should().BeLessThan(1e-4);
    }
}
