namespace PropensityMatching;

/// <summary>
/// The Cox model of one cause in augmented weighting, fitted to all arms under the row weights. A cause that no row
/// has keeps a hazard of zero.
/// </summary>
internal sealed class WorkingModel(SampleWeights sample, EventTimes grid, HazardDesign design, WorkingModel? full)
    : IFittedStep
{
    private readonly CoxRegression _cox = new(design.Design.Regressors, grid, CoxTies.Breslow, sample.Execution)
    {
        Offsets = design.OwnOffsets,
    };

    // For each arm, the combination of the coefficients that is its log hazard ratio against the control arm.
    private readonly double[][] _effects =
    [
        new double[design.Design.Regressors.ColumnCount],
        .. Enumerable.Range(1, sample.Cohort.Arms.Length - 1).Select(design.Design.Regressors.ToOriginalUnits),
    ];

    private bool _isFitted;

    /// <summary>For each of the two arms, every row's relative hazard had it been in that arm.</summary>
    public double[][] Risks { get; } = Vectors.Zeros(2, sample.Cohort.Count);

    /// <summary>The baseline cumulative hazard after the first 0, 1, 2… event times.</summary>
    public double[] CumulativeHazard => _cox.RiskSets.CumulativeHazard;

    public WorkingModel For(SampleWeights replica) => new(replica, grid, design, this);

    public void Fit()
    {
        _cox.RiskSets.Weigh(sample.RowWeights, sample.RowWeights);
        _isFitted = Vectors.Sum(_cox.RiskSets.Events) > 0;
        if (!_isFitted)
        {
            Array.Clear(CumulativeHazard);
            return;
        }

        _cox.Fit(sample.RowWeights, sample.RowWeights, full is { _isFitted: true } ? full._cox : null);
        for (int arm = 0; arm < 2; arm++)
        {
            double[] linear = Risks[arm];
            Vectors.Rescale(_cox.Linear, -EffectOf(arm), 1, linear);
            for (int own = 1; own < _effects.Length; own++)
            {
                Vectors.AddMultiple(linear, -EffectOf(own), sample.Cohort.Arms[own], linear);
            }

            if (design.Offsets is double[][] offsets)
            {
                Vectors.AddMultiple(linear, 1, offsets[arm], linear);
                Vectors.AddMultiple(linear, -1, _cox.Offsets, linear);
            }

            Vectors.Exponentiate(linear, linear);
        }
    }

    public void Review(string name, List<StudyWarning> warnings)
    {
        if (_isFitted)
        {
            _cox.Review(design.Design, name, warnings);
        }
    }

    public void Differentiate(Derivatives derivatives)
    {
        if (!_isFitted || derivatives.In(CumulativeHazard) is not double[] inHazard)
        {
            return;
        }

        double[] inLinear = Arrays.Zeroed<double>(sample.Cohort.Count);
        double[] inCoefficients = new double[_cox.Coefficients.Length];
        for (int arm = 0; arm < 2; arm++)
        {
            if (derivatives.In(Risks[arm]) is double[] inArm)
            {
                Vectors.Multiply(inArm, Risks[arm], inArm);
                Vectors.AddMultiple(inLinear, 1, inArm, inLinear);
                Vectors.AddMultiple(inCoefficients, Vectors.Sum(inArm), _effects[arm], inCoefficients);
            }
        }

        for (int own = 1; own < _effects.Length; own++)
        {
            double inEffect = -Vectors.Dot(inLinear, sample.Cohort.Arms[own]);
            Vectors.AddMultiple(inCoefficients, inEffect, _effects[own], inCoefficients);
        }

        double[] terms = BreslowInfluence.OfModel(_cox, inHazard, inLinear, inCoefficients);
        Vectors.Multiply(terms, sample.RowWeights, terms);
        derivatives.AddRowTerms(terms);
    }

    private double EffectOf(int arm) => Vectors.Dot(_effects[arm], _cox.Coefficients);
}
