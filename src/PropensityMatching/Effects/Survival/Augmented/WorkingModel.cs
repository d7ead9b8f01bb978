namespace PropensityMatching;

/// <summary>
/// The Cox model of augmented weighting: fitted to both arms under the row weights, with treatment first.
/// </summary>
internal sealed class WorkingModel(SampleWeights sample, EventTimes grid, ModelDesign design, WorkingModel? full)
    : IFittedStep
{
    private readonly CoxRegression _cox = new(design.Regressors, grid, CoxTies.Breslow, sample.Execution);
    private readonly double[] _treatmentUnits = design.Regressors.ToOriginalUnits(1);

    /// <summary>For each arm, every row's linear predictor had it been in that arm.</summary>
    public double[][] Linear { get; } = Vectors.Zeros(2, sample.Cohort.Count);

    /// <summary>The baseline cumulative hazard after the first 0, 1, 2… event times.</summary>
    public double[] CumulativeHazard => _cox.RiskSets.CumulativeHazard;

    public WorkingModel For(SampleWeights replica) => new(replica, grid, design, this);

    public void Fit()
    {
        _cox.Fit(sample.RowWeights, sample.RowWeights, full?._cox);
        double effect = Vectors.Dot(_treatmentUnits, _cox.Coefficients);
        for (int arm = 0; arm < 2; arm++)
        {
            Vectors.AddMultiple(_cox.Linear, Direction(arm) * effect, sample.Cohort.Arms[1 - arm], Linear[arm]);
        }
    }

    public void Review(List<StudyWarning> warnings) => _cox.Review(design, "Cox working model", warnings);

    public void Differentiate(Derivatives derivatives)
    {
        if (derivatives.In(CumulativeHazard) is not double[] inHazard)
        {
            return;
        }

        double[] inLinear = Arrays.Zeroed<double>(sample.Cohort.Count);
        double inEffect = 0;
        for (int arm = 0; arm < 2; arm++)
        {
            if (derivatives.In(Linear[arm]) is double[] inArm)
            {
                Vectors.AddMultiple(inLinear, 1, inArm, inLinear);
                inEffect += Direction(arm) * Vectors.Dot(inArm, sample.Cohort.Arms[1 - arm]);
            }
        }

        double[] inCoefficients = Array.ConvertAll(_treatmentUnits, units => inEffect * units);
        double[] terms = BreslowInfluence.OfModel(_cox, inHazard, inLinear, inCoefficients);
        Vectors.Multiply(terms, sample.RowWeights, terms);
        derivatives.AddRowTerms(terms);
    }

    private static int Direction(int arm) => arm == Cohort.Treated ? 1 : -1;
}
