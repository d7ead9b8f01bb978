namespace PropensityMatching;

/// <summary>
/// The bias correction of matching, written as weights. The corrected total Σv·Y + Σ(t − v)μ of an arm is linear in Y,
/// since μ is its least-squares fit on the polynomial X with the row weights r. So it is Σv*·Y for every outcome, with
/// v* = v + r·xᵀ(XᵀRX)⁻¹Xᵀ(t − v). Here v and r are zero outside the arm. It owns the array that it returns.
/// </summary>
internal sealed class CorrectedWeights
{
    private readonly SampleWeights _sample;
    private readonly RowPass?[] _polynomials = new RowPass?[2];
    private readonly Cholesky?[] _grams = new Cholesky?[2];
    private readonly double[][] _coefficients = [[], []];
    private readonly double[] _corrected;
    private readonly double[] _armRowWeights;
    private readonly double[] _shortfall;
    private readonly double[] _factors;

    public CorrectedWeights(FittedSample fit)
    {
        _sample = fit.Sample;
        foreach (int arm in Enumerable.Range(0, 2).Where(fit.Settings.Imputes))
        {
            Regressors polynomial = ArmPolynomial.InMatchingVariables(fit, arm);
            _polynomials[arm] = new RowPass(polynomial, _sample.Execution);
            _grams[arm] = new Cholesky(polynomial.ColumnCount);
            _coefficients[arm] = new double[polynomial.ColumnCount];
        }

        _corrected = Arrays.Zeroed<double>(fit.Cohort.Count);
        _armRowWeights = Arrays.Zeroed<double>(fit.Cohort.Count);
        _shortfall = Arrays.Zeroed<double>(fit.Cohort.Count);
        _factors = Arrays.Zeroed<double>(fit.Cohort.Count);
    }

    /// <summary>The corrected weights of both arms, from the sample's present scores and weights.</summary>
    public double[] Compute()
    {
        _sample.Weights.CopyTo(_corrected, 0);
        for (int arm = 0; arm < 2; arm++)
        {
            if (_polynomials[arm] is RowPass polynomial)
            {
                Correct(arm, polynomial, _grams[arm]!, _coefficients[arm]);
            }
        }

        return _corrected;
    }

    private void Correct(int arm, RowPass polynomial, Cholesky gram, double[] coefficients)
    {
        Vectors.Multiply(_sample.RowWeights, _sample.Cohort.Arms[arm], _armRowWeights);
        Vectors.AddMultiple(_sample.TargetWeights, -1, _sample.WeightsOf(arm, _shortfall), _shortfall);

        polynomial.SumMoments(_shortfall, _armRowWeights);
        gram.Factor(polynomial.Curvature);
        polynomial.Gradient.CopyTo(coefficients);
        gram.Solve(coefficients);
        polynomial.Predict(coefficients, _factors);

        Vectors.Multiply(_factors, _armRowWeights, _factors);
        Vectors.AddMultiple(_corrected, 1, _factors, _corrected);
    }
}
