namespace PropensityMatching;

/// <summary>
/// The Cox model of one cause in augmented weighting, fitted to both arms under the row weights. A cause that no row
/// has keeps a hazard of zero.
/// </summary>
internal sealed class WorkingModel(SampleWeights sample, EventTimes grid, HazardDesign design, WorkingModel? full)
    : IFittedStep
{
    private readonly CoxRegression _cox = new(design.Design.Regressors, grid, CoxTies.Breslow, sample.Execution);
    private readonly double[] _weights = Arrays.Zeroed<double>(sample.Cohort.Count);

    private readonly double[][] _units =
        Array.ConvertAll(design.Switches, change => design.Design.Regressors.ToOriginalUnits(change.Column));

    private bool _isFitted;

    /// <summary>For each arm, every row's relative hazard had it been in that arm.</summary>
    public double[][] Risks { get; } = Vectors.Zeros(2, sample.Cohort.Count);

    /// <summary>The baseline cumulative hazard after the first 0, 1, 2… event times.</summary>
    public double[] CumulativeHazard => _cox.RiskSets.CumulativeHazard;

    public WorkingModel For(SampleWeights replica) => new(replica, grid, design, this);

    public void Fit()
    {
        Vectors.AddMultiple(sample.Cohort.Arms[Cohort.Control], 1, sample.Cohort.Arms[Cohort.Treated], _weights);
        Vectors.Multiply(_weights, sample.RowWeights, _weights);
        _cox.RiskSets.Weigh(_weights, _weights);
        _isFitted = Vectors.Sum(_cox.RiskSets.Events) > 0;
        if (!_isFitted)
        {
            Array.Clear(CumulativeHazard);
            return;
        }

        _cox.Fit(_weights, _weights, full is { _isFitted: true } ? full._cox : null);
        for (int arm = 0; arm < 2; arm++)
        {
            _cox.Linear.CopyTo(Risks[arm], 0);
            for (int index = 0; index < _units.Length; index++)
            {
                double coefficient = Vectors.Dot(_units[index], _cox.Coefficients);
                Vectors.AddMultiple(Risks[arm], coefficient, design.Switches[index].Changes[arm], Risks[arm]);
            }

            Vectors.Exponentiate(Risks[arm], Risks[arm]);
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
                for (int index = 0; index < _units.Length; index++)
                {
                    double inCoefficient = Vectors.Dot(inArm, design.Switches[index].Changes[arm]);
                    Vectors.AddMultiple(inCoefficients, inCoefficient, _units[index], inCoefficients);
                }
            }
        }

        double[] terms = BreslowInfluence.OfModel(_cox, inHazard, inLinear, inCoefficients);
        Vectors.Multiply(terms, _weights, terms);
        derivatives.AddRowTerms(terms);
    }
}
