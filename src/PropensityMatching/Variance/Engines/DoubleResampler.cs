using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// One thread's replicates of double resampling (Wang et al., steps 1 to 4): redraw the treatments, refit the score,
/// and sum the recentred residuals, either of resampled rows (Adusumilli) or under normal multipliers.
/// </summary>
internal sealed class DoubleResampler
{
    private const int MostTerms = 1 << 22;

    private readonly SampleWeights _full;
    private readonly double[] _scores;
    private readonly ScoreFit _refitted;
    private readonly int _firstValue;
    private readonly double[] _estimates;
    private readonly Influence[] _influences;
    private readonly PotentialRows _potential;
    private readonly bool _resamplesRows;
    private readonly ArmRegression[] _regressions;
    private readonly double[] _counts;
    private readonly double[] _treatedShares;
    private readonly double[] _ownResiduals;
    private readonly double[] _residuals;
    private readonly double[] _means;
    private readonly double[][] _terms;
    private readonly double[] _covariance;
    private readonly Cholesky _factor;

    private DoubleResampler(
        EffectMeasure measure, int firstValue, Influence[] influences, PotentialRows potential, bool resamplesRows)
    {
        _firstValue = firstValue;
        _full = measure.Sample;
        _scores = measure.Fit.Scores.Propensity[0].Means;
        _estimates = measure.Values;
        _influences = influences;
        _potential = potential;
        _resamplesRows = resamplesRows;
        _refitted = measure.Fit.Scores.Propensity[0].NewReplica();

        // The regressions keep the full sample's rows and arms, and follow the refitted score.
        SampleWeights replica = _full.NewReplica();
        _full.RowWeights.CopyTo(replica.RowWeights, 0);
        ArmRegression InArm(int arm) => new(replica, arm, ArmPolynomial.InScore(measure.Fit, _refitted.Means, arm));
        _regressions = [InArm(Cohort.Control), InArm(Cohort.Treated)];

        int rows = _full.Cohort.Count;
        int width = influences.Length;
        _counts = Vectors.Filled(rows, 1);
        _treatedShares = Arrays.Zeroed<double>(rows);
        _residuals = Arrays.Zeroed<double>(rows);
        _ownResiduals = Arrays.Zeroed<double>(rows);
        _means = Arrays.Zeroed<double>(rows);
        _terms = Vectors.Zeros(width, rows);
        _covariance = new double[width * width];
        _factor = new Cholesky(width);
    }

    public static Uncertainty Estimate(VarianceJob job, int replicates, int strata, bool resamplesRows)
    {
        if (job.HasSmallExactStrata)
        {
            job.Warn(
                "Double resampling does not see what small exact strata remove, so it may overstate the variance. Use "
                    + "VarianceMethod.Asymptotic.");
        }

        // Many times or quantiles are resampled some pairs at a time, so that memory does not grow with their number.
        var potential = new PotentialRows(job.Measure.Sample, job.Fit.Scores.Propensity[0], strata);
        int size = 2 * Math.Max(1, MostTerms / 2 / job.Cohort.Count);
        Uncertainty Resample(int[] values)
        {
            Influence[] influences = Array.ConvertAll(values, job.Measure.Linearize);
            return job.Resample(
                replicates,
                () => new DoubleResampler(job.Measure, values[0], influences, potential, resamplesRows).Run,
                double.PositiveInfinity);
        }

        Uncertainty[] batches = [.. Enumerable.Range(0, job.Measure.Values.Length).Chunk(size).Select(Resample)];
        return contrast => batches[contrast.Value / size](contrast);
    }

    private void Run(int index, Span<double> allValues)
    {
        Span<double> values = allValues.Slice(_firstValue, _influences.Length);
        var random = new RandomStream(_full.Settings.Seed, index);
        DrawTreatments(ref random);
        _refitted.Fit(_treatedShares, _counts);
        for (int value = 0; value < values.Length; value++)
        {
            double[] influence = _influences[value].Terms;
            double[] terms = _terms[value];
            _regressions[0].Fit(influence);
            _regressions[1].Fit(influence);
            Array.Clear(terms);
            Vectors.AddMultiple(_regressions[0].Predictions, 1, _regressions[1].Predictions, _means);
            double expected = AddTerms(0, influence, terms) + AddTerms(1, influence, terms);
            Vectors.Rescale(terms, expected / terms.Length, 1, terms);
            values[value] = _resamplesRows ? Vectors.Sum(terms) : random.NextNormal();
        }

        if (!_resamplesRows)
        {
            ApplyMultipliers(values);
        }

        Vectors.AddMultiple(values, 1, _estimates.AsSpan(_firstValue), values);
    }

    [MethodImpl(Innermost)]
    private void DrawTreatments(ref RandomStream stream)
    {
        // Locals stay in registers, where fields would be read again for each draw.
        double[] scores = _scores;
        double[] counts = _counts;
        double[] treated = _treatedShares;
        RandomStream random = stream;
        bool resamplesRows = _resamplesRows;
        Array.Clear(counts);
        Array.Clear(treated);
        for (int draw = 0; draw < scores.Length; draw++)
        {
            int row = resamplesRows ? random.NextIndex(scores.Length) : draw;
            counts[row]++;

            // The sign bit says whether the draw fell below the score, with no branch to mispredict.
            treated[row] += BitConverter.DoubleToInt64Bits(random.NextUniform() - scores[row]) >>> 63;
        }

        for (int i = 0; i < treated.Length; i += Width)
        {
            Store(Load(treated, i) / Max(Load(counts, i), Of(1)), treated, i);
        }

        stream = random;
    }

    // Adds the terms of the rows drawn into one arm, and returns their expected total under the refitted score.
    [MethodImpl(Innermost)]
    private double AddTerms(int arm, double[] influence, Span<double> terms)
    {
        Vectors.AddMultiple(influence, -1, _regressions[arm].Predictions, _ownResiduals);
        Vectors.Gather(_ownResiduals, _potential.StandIns[arm], _residuals);

        // Spans of one length let the compiler test only once whether a vector is whole.
        int rows = terms.Length;
        ReadOnlySpan<double> residuals = _residuals.AsSpan(0, rows);
        ReadOnlySpan<double> weights = _potential.Weights[arm].AsSpan(0, rows);
        ReadOnlySpan<double> targets = _potential.TargetWeights[arm].AsSpan(0, rows);
        ReadOnlySpan<double> scores = _scores.AsSpan(0, rows);
        ReadOnlySpan<double> refitted = _refitted.Means.AsSpan(0, rows);
        ReadOnlySpan<double> means = _means.AsSpan(0, rows);
        ReadOnlySpan<double> counts = _counts.AsSpan(0, rows);
        ReadOnlySpan<double> shares = _treatedShares.AsSpan(0, rows);

        // origin + sign × p is the share p of the treated, turned into the share of this arm.
        Vector<double> sign = Of((2 * arm) - 1);
        Vector<double> origin = Of(1 - arm);

        // A change in the score moves only an arm that gives matches, and by 1 + K whatever the estimand.
        Vector<double> moves = _full.Settings.Imputes(arm) ? sign : default;
        Vector<double> self = Of(_full.Settings.Targets(arm) ? 0 : 1);
        Vector<double> expected = default;
        for (int i = 0; i < rows; i += Width)
        {
            Vector<double> residual = Load(residuals, i);
            Vector<double> weight = Load(weights, i);
            Vector<double> score = Load(scores, i);
            Vector<double> term = MultiplyAdd(Load(targets, i), Load(means, i), weight * residual);
            Vector<double> drawn = Load(counts, i) * MultiplyAdd(sign, Load(shares, i), origin);
            Store(MultiplyAdd(drawn, term, Load(terms, i)), terms, i);
            Vector<double> ofChange = moves * (Load(refitted, i) - score) * (weight + self) * residual;
            expected += MultiplyAdd(MultiplyAdd(sign, score, origin), term, ofChange);
        }

        return Vector.Sum(expected);
    }

    // Sums under independent normal multipliers are jointly normal, so one draw for each value does for all rows.
    private void ApplyMultipliers(Span<double> normals)
    {
        for (int value = 0; value < normals.Length; value++)
        {
            for (int earlier = 0; earlier <= value; earlier++)
            {
                _covariance[(value * normals.Length) + earlier] = Vectors.Dot(_terms[value], _terms[earlier]);
            }
        }

        _factor.Factor(_covariance);
        _factor.Correlate(normals);
    }
}
