namespace PropensityMatching;

/// <summary>A least-squares prognostic score. With a shift, the response is log(outcome + shift).</summary>
internal sealed class LinearScoreFit : ScoreFit
{
    private readonly double[] _response;
    private readonly double? _logShift;
    private readonly int _arm;
    private readonly Execution _execution;
    private readonly LeastSquares _model;
    private readonly double[] _weights;
    private readonly Lazy<RowSubset?> _armRows;
    private EstimatingEquations? _equations;

    public LinearScoreFit(ModelDesign design, double[] response, double? logShift, int arm, Execution execution)
        : this(Arrays.Zeroed<double>(response.Length), design, response, logShift, arm, execution, subset: null)
    {
    }

    // Without a logarithm the score is the mean, and they share one array.
    private LinearScoreFit(
        double[] scores,
        ModelDesign design,
        double[] response,
        double? logShift,
        int arm,
        Execution execution,
        RowSubset? subset)
        : base(scores, logShift is null ? scores : Arrays.Zeroed<double>(scores.Length))
    {
        Design = design;
        _response = response;
        _logShift = logShift;
        _arm = arm;
        _execution = execution;
        _model = new LeastSquares(design.Regressors, execution, subset);
        _weights = Arrays.Uninitialized<double>(scores.Length);
        _armRows = new(() => RowSubset.Weighted(design.Regressors, _weights));
    }

    public override ModelDesign Design { get; }

    public override EstimatingEquations Equations => _equations ??= NewEquations();

    public override void Fit(double[] weights)
    {
        weights.CopyTo(_weights, 0);
        _model.Fit(_response, weights, Scores);
        if (_logShift is double shift)
        {
            // Duan's smearing factor turns a mean logarithm into a mean.
            double smearing = Smearing(Means);
            Vectors.Exponentiate(Scores, Means);
            Vectors.Rescale(Means, shift / smearing, smearing, Means);
        }
    }

    public override void Differentiate(Derivatives derivatives)
    {
        if (_logShift is double shift && derivatives.In(Means) is double[] byMean)
        {
            DifferentiateSmearing(derivatives, byMean, shift);
        }

        if (derivatives.In(Scores) is double[] byScore)
        {
            derivatives.AddEstimationTerms(Equations, byScore);
        }
    }

    public override void Review(List<StudyWarning> warnings) =>
        Design.WarnOfAliased(_model.Gram.IsSkipped, Name, warnings);

    protected override ScoreFit CreateReplica() => new LinearScoreFit(
        Arrays.Zeroed<double>(Scores.Length), Design, _response, _logShift, _arm, _execution.OneThread, _armRows.Value);

    // The weighted mean of exp(residual). Each row's exp(residual) is left in the buffer.
    private double Smearing(double[] buffer)
    {
        Vectors.AddMultiple(_response, -1, Scores, buffer);
        Vectors.Exponentiate(buffer, buffer);
        return Vectors.Dot(buffer, _weights) / Vectors.Sum(_weights);
    }

    // mean + shift = smearing × exp(score), and the smearing factor is itself a mean over the arm's rows.
    private void DifferentiateSmearing(Derivatives derivatives, double[] byMean, double shift)
    {
        double[] byScore = Arrays.Uninitialized<double>(byMean.Length);
        Vectors.Rescale(Means, -shift, 1, byScore);
        Vectors.Multiply(byScore, byMean, byScore);
        double byLogSmearing = Vectors.Sum(byScore);

        double[] ratios = Arrays.Uninitialized<double>(byMean.Length);
        double smearing = Smearing(ratios);
        double scale = byLogSmearing / (smearing * Vectors.Sum(_weights));
        double[] terms = Arrays.Uninitialized<double>(byMean.Length);
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] = scale * _weights[row] * (ratios[row] - smearing);
            byScore[row] -= scale * _weights[row] * ratios[row];
        }

        derivatives.AddRowTerms(terms);
        derivatives.Add(Scores, byScore);
    }

    private EstimatingEquations NewEquations()
    {
        double[] residuals = Arrays.Uninitialized<double>(_response.Length);
        Vectors.AddMultiple(_response, -1, Scores, residuals);
        Vectors.Multiply(residuals, _weights, residuals);
        return new EstimatingEquations(Design.Regressors, residuals, () => _weights, _model.Gram, _execution);
    }
}
