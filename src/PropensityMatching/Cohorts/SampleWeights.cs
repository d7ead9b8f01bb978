namespace PropensityMatching;

/// <summary>
/// The three weights of a cohort's rows, in the full sample or in one replicate. An adjustment writes the last two, and
/// an effect is a function of them. The arrays are never replaced, so that a replicate rewrites them in place.
/// </summary>
internal sealed class SampleWeights
{
    /// <summary>The weights of the full sample, not yet adjusted.</summary>
    public SampleWeights(Cohort cohort)
        : this(cohort, cohort.Execution, cohort.Weights, targets: null, full: null)
    {
    }

    private SampleWeights(
        Cohort cohort, Execution execution, double[] rowWeights, double[]? targets, SampleWeights? full)
    {
        Cohort = cohort;
        Execution = execution;
        Full = full ?? this;
        RowWeights = rowWeights;
        Weights = Arrays.Zeroed<double>(cohort.Count);
        TargetWeights = targets ?? Arrays.Zeroed<double>(cohort.Count);
    }

    public Cohort Cohort { get; }

    public CohortSettings Settings => Cohort.Settings;

    public Execution Execution { get; }

    /// <summary>The full sample: this one, or the one of which it is a replica.</summary>
    public SampleWeights Full { get; }

    /// <summary>The weights before adjustment: survey weights times a replicate's multipliers.</summary>
    public double[] RowWeights { get; }

    /// <summary>
    /// The weights with which each arm stands for the target population; 1 + K after matching for the ATE.
    /// </summary>
    public double[] Weights { get; }

    /// <summary>The weight of each row in the target population itself.</summary>
    public double[] TargetWeights { get; }

    /// <summary>Weights for one thread of a replicate loop.</summary>
    public SampleWeights NewReplica() =>
        new(Cohort, Execution.OneThread, Arrays.Zeroed<double>(Cohort.Count), targets: null, this);

    /// <summary>Blank weights for a later step to write, which share this sample's target population.</summary>
    /// <param name="full">If this sample is a replica, that step's weights in the full sample.</param>
    public SampleWeights WithSameTarget(SampleWeights? full) =>
        new(Cohort, Execution, Arrays.Zeroed<double>(Cohort.Count), TargetWeights, full);

    /// <summary>Writes the adjusted weights of one arm, zero in the other, and returns the buffer.</summary>
    public double[] WeightsOf(int arm, double[] buffer)
    {
        Vectors.Multiply(Weights, Cohort.Arms[arm], buffer);
        return buffer;
    }

    /// <summary>Writes the row weights of the arms that the estimand targets, and zero for the others.</summary>
    public void TargetRowWeights(double[] buffer)
    {
        if (Settings.TargetArm is int arm)
        {
            Vectors.Multiply(RowWeights, Cohort.Arms[arm], buffer);
        }
        else
        {
            RowWeights.CopyTo(buffer, 0);
        }
    }

    /// <summary>The rows of one arm that have weight after adjustment.</summary>
    public IEnumerable<int> UsedRows(int arm) =>
        Cohort.Data.RowsWhere(row => Cohort.ArmOf(row) == arm && Weights[row] > 0);
}
