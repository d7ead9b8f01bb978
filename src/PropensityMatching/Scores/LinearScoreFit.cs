namespace PropensityMatching;

/// <summary>A least-squares prognostic score. With a shift, the response is log(outcome + shift).</summary>
internal sealed class LinearScoreFit : ScoreFit
{
    private readonly ModelDesign _design;
    private readonly double[] _response;
    private readonly double? _logShift;
    private readonly int _arm;
    private readonly Execution _execution;
    private readonly LeastSquares _model;

    public LinearScoreFit(ModelDesign design, double[] response, double? logShift, int arm, Execution execution)
        : this(Arrays.Zeroed<double>(response.Length), logShift, design, execution) =>
        (_response, _arm) = (response, arm);

    private LinearScoreFit(double[] scores, double? logShift, ModelDesign design, Execution execution)
        : base(scores, logShift is null ? scores : Arrays.Zeroed<double>(scores.Length)) =>
        (_design, _response, _logShift, _execution, _model) = (
            design,
            [],
            logShift,
            execution,
            new LeastSquares(design.Regressors, execution));

    public override void Fit(double[] weights)
    {
        _model.Fit(_response, weights, Scores);
        if (_logShift is double shift)
        {
            // Duan's smearing factor turns a mean logarithm into a mean.
            Vectors.AddMultiple(_response, -1, Scores, Means);
            Vectors.Exponentiate(Means, Means);
            double smearing = Vectors.Dot(Means, weights) / Vectors.Sum(weights);
            Vectors.Exponentiate(Scores, Means);
            Vectors.Rescale(Means, shift / smearing, smearing, Means);
        }
    }

    public override void Review(List<StudyWarning> warnings) =>
        _design.WarnOfAliased(_model.Gram.IsSkipped, NameInArm(_arm), warnings);

    protected override ScoreFit CreateReplica() =>
        new LinearScoreFit(_design, _response, _logShift, _arm, _execution.OneThread);
}
