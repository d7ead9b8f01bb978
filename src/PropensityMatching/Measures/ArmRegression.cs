using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>A regression fitted within one arm under the row weights, which predicts for every row.</summary>
internal sealed partial class ArmRegression(SampleWeights sample, int arm, Regressors regressors)
{
    private readonly LeastSquares _model = new(regressors, sample.Execution);
    private readonly double[] _weights = Arrays.Zeroed<double>(sample.Cohort.Count);

    /// <summary>The predictions of the last fit, which the next one overwrites.</summary>
    public double[] Predictions { get; } = Arrays.Zeroed<double>(sample.Cohort.Count);

    /// <summary>
    /// The augmented mean [Σtμ + Σv(Y − μ)] / Σt: predictions averaged over the target population, plus the arm's
    /// weighted residuals. This is bias-corrected matching (Yang and Zhang, VE-Step 2), and AIPW.
    /// </summary>
    [MethodImpl(Innermost)]
    public static double AugmentedMean(SampleWeights sample, int arm, double[] outcomes, double[] predictions)
    {
        double[] weights = sample.Weights;
        double[] targets = sample.TargetWeights;
        double[] members = sample.Cohort.Arms[arm];
        Vector<double> predicted = default;
        Vector<double> residual = default;
        Vector<double> total = default;
        for (int i = 0; i < outcomes.Length; i += Width)
        {
            Vector<double> prediction = Load(predictions, i);
            Vector<double> target = Load(targets, i);
            predicted = MultiplyAdd(target, prediction, predicted);
            residual = MultiplyAdd(Load(weights, i) * Load(members, i), Load(outcomes, i) - prediction, residual);
            total += target;
        }

        return Vector.Sum(predicted + residual) / Vector.Sum(total);
    }

    /// <summary>The regression of bias correction, in each arm whose outcome is imputed.</summary>
    public static ArmRegression?[] OnMatchingVariables(FittedSample fit) =>
        OfImputedArms(fit.Sample, arm => ArmPolynomial.InMatchingVariables(fit, arm));

    /// <summary>A regression for each arm whose outcome is imputed; null for the other.</summary>
    public static ArmRegression?[] OfImputedArms(SampleWeights sample, Func<int, Regressors> regressorsOf)
    {
        ArmRegression? Of(int arm) => sample.Settings.Imputes(arm) ? new(sample, arm, regressorsOf(arm)) : null;

        return [Of(Cohort.Control), Of(Cohort.Treated)];
    }

    public double[] Fit(double[] outcomes)
    {
        Vectors.Multiply(sample.RowWeights, sample.Cohort.Arms[arm], _weights);
        _model.Fit(outcomes, _weights, Predictions);
        return Predictions;
    }

    /// <summary>The root mean square of the last fit's residuals.</summary>
    [MethodImpl(Innermost)]
    public double ResidualSpread(double[] outcomes)
    {
        Vector<double> squares = default;
        Vector<double> total = default;
        for (int i = 0; i < outcomes.Length; i += Width)
        {
            Vector<double> residual = Load(outcomes, i) - Load(Predictions, i);
            Vector<double> weight = Load(_weights, i);
            squares = MultiplyAdd(weight * residual, residual, squares);
            total += weight;
        }

        return Math.Sqrt(Vector.Sum(squares) / Vector.Sum(total));
    }
}
