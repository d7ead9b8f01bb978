namespace PropensityMatching;

/// <summary>
/// A cohort with its scores and weights under one set of row weights. The full sample is fitted once and then only
/// read. Each thread of a replicate loop owns a replica, which it updates in place.
/// </summary>
internal sealed class WeightedSample
{
    private readonly Refit _refit;
    private double[]? _armWeights;

    /// <summary>Fits the scores and adjusts the full sample.</summary>
    public WeightedSample(Cohort cohort, List<StudyWarning> warnings)
    {
        (Cohort, Execution, Full, RowWeights) = (cohort, cohort.Execution, this, cohort.Weights);
        (Weights, TargetWeights) = (Arrays.Zeroed<double>(cohort.Count), Arrays.Zeroed<double>(cohort.Count));
        Adjustment adjustment = Settings.Adjustment;
        Propensity =
            adjustment.PropensityNeed == ModelNeed.None
                ? []
                : [.. Settings.Propensity.Select(model => model.Bind(cohort))];
        Prognostic =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(arm =>
                    adjustment.PrognosticNeed != ModelNeed.None && Settings.Imputes(arm)
                        ? Settings
                            .Prognostic.Where(adjustment.FitsInEachArm)
                            .Select(model => model.Bind(cohort, arm))
                            .ToArray()
                        : []),
        ];
        FitScores(SurveyWeighsScore ? cohort.Weights : Vectors.Filled(cohort.Count, 1));
        foreach (ScoreFit fit in Propensity.Concat(Prognostic.SelectMany(fits => fits)))
        {
            fit.Review(warnings);
        }

        Weigher = adjustment.CreateWeigher(this);
        Weigher.Weigh(copies: null);
        Weigher.Review(warnings);
    }

    private WeightedSample(WeightedSample full, Refit refit)
    {
        (Cohort, Execution, Full, _refit) = (full.Cohort, full.Execution.OneThread, full, refit);
        (RowWeights, Weights, TargetWeights) = (
            Arrays.Zeroed<double>(Cohort.Count),
            Arrays.Zeroed<double>(Cohort.Count),
            Arrays.Zeroed<double>(Cohort.Count));
        Propensity = Array.ConvertAll(full.Propensity, Replicate);
        Prognostic = Array.ConvertAll(full.Prognostic, fits => Array.ConvertAll(fits, Replicate));
        Weigher = Settings.Adjustment.CreateWeigher(this);

        ScoreFit Replicate(ScoreFit fit) => refit == Refit.Nothing ? fit : fit.NewReplica();
    }

    public Cohort Cohort { get; }

    public StudySettings Settings => Cohort.Settings;

    public Execution Execution { get; }

    /// <summary>The full sample: this one, or the one of which it is a replica.</summary>
    public WeightedSample Full { get; }

    /// <summary>The weights before adjustment: survey weights times a replicate's multipliers.</summary>
    public double[] RowWeights { get; }

    /// <summary>
    /// The weights with which each arm stands for the target population; 1 + K after matching for the ATE.
    /// </summary>
    public double[] Weights { get; }

    /// <summary>The weight of each row in the target population itself.</summary>
    public double[] TargetWeights { get; }

    public ScoreFit[] Propensity { get; }

    /// <summary>The prognostic fits of each arm; none for an arm whose outcome need not be inferred.</summary>
    public ScoreFit[][] Prognostic { get; }

    public Weigher Weigher { get; }

    private bool SurveyWeighsScore => Settings.Survey is null or { WeightUse: SurveyWeightUse.Weight };

    /// <summary>Writes the adjusted weights of one arm, zero in the other, and returns the buffer.</summary>
    public double[] WeightsOf(int arm, double[] buffer)
    {
        Vectors.Multiply(Weights, Cohort.Arms[arm], buffer);
        return buffer;
    }

    /// <summary>Writes the row weights of the arms that the estimand targets, and zero for the other arm.</summary>
    public void TargetRowWeights(double[] buffer)
    {
        RowWeights.CopyTo(buffer, 0);
        for (int arm = 0; arm < 2; arm++)
        {
            if (!Settings.Targets(arm))
            {
                Vectors.Multiply(RowWeights, Cohort.Arms[1 - arm], buffer);
            }
        }
    }

    /// <summary>The rows of one arm that have weight after adjustment.</summary>
    public IEnumerable<int> UsedRows(int arm) =>
        Cohort.Data.RowsWhere(row => Cohort.ArmOf(row) == arm && Weights[row] > 0);

    public WeightedSample NewReplica(Refit refit) => new(this, refit);

    /// <summary>Makes this replica the analysis of the rows with their weights multiplied.</summary>
    /// <param name="multipliers">The factor on each row's weight.</param>
    /// <param name="copies">How many times each row was drawn, which matters to matching.</param>
    public void Update(double[] multipliers, int[] copies)
    {
        Vectors.Multiply(Cohort.Weights, multipliers, RowWeights);
        if (_refit != Refit.Nothing)
        {
            FitScores(SurveyWeighsScore ? RowWeights : multipliers);
        }

        if (_refit == Refit.Everything)
        {
            Weigher.Weigh(copies);
        }
        else
        {
            Weigher.Reweigh(multipliers);
        }
    }

    private void FitScores(double[] propensityWeights)
    {
        foreach (ScoreFit fit in Propensity)
        {
            fit.Fit(propensityWeights);
        }

        for (int arm = 0; arm < 2; arm++)
        {
            foreach (ScoreFit fit in Prognostic[arm])
            {
                Vectors.Multiply(RowWeights, Cohort.Arms[arm], _armWeights ??= Arrays.Zeroed<double>(Cohort.Count));
                fit.Fit(_armWeights);
            }
        }
    }
}
