using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The risk tables and product-limit curves of both arms, under a sample's adjusted weights.</summary>
internal class ArmCurves(SampleWeights sample, RiskTable[] tables)
{
    private readonly ProductLimit[] _curves = Array.ConvertAll(tables, table => new ProductLimit(table));
    private bool _isFitted;

    // Kept, since a closure would allocate in the replicate loop.
    private Action<int, int>? _fitCurve;

    public SampleWeights Sample => sample;

    public RiskTable[] Tables => tables;

    public FollowUpData FollowUp => tables[0].FollowUp;

    /// <summary>The models that are fitted under other weights than the adjusted ones.</summary>
    public virtual IFittedStep[] Steps => [];

    public ProductLimit this[int arm] => _curves[arm];

    private Execution ByArm => sample.Execution.ForRows(sample.Cohort.Count);

    /// <summary>The curves of the full sample, with censoring weights if the follow-up asks for them.</summary>
    public static ArmCurves Of(SampleWeights sample, FollowUpData followUp)
    {
        RiskTable TableOf(int arm)
        {
            int[] rows = RowsOf(sample.Cohort, arm);
            if (followUp.Definition.Censoring is not Formula censoring)
            {
                return new RiskTable(followUp, rows);
            }

            DesignMatrix ofArm = sample.Cohort.DesignOf(censoring).Matrix.Fitted.Apply(sample.Cohort.Data.Take(rows));
            Regressors covariates = new ModelDesign(ofArm, sample.Execution).Regressors;
            var model = new DropOutModel(new DropOutTimes(followUp, rows), covariates, sample.Execution, full: null);
            return new CensoringWeightedTable(followUp, rows, model);
        }

        return new ArmCurves(sample, [TableOf(Cohort.Control), TableOf(Cohort.Treated)]);
    }

    public virtual ArmCurves For(SampleWeights replica) =>
        new(replica, Array.ConvertAll(tables, table => table.NewReplica()));

    /// <summary>Fits to the present weights. Those of the full sample never change, so it is fitted once.</summary>
    public ArmCurves Fit()
    {
        if (!_isFitted || sample != sample.Full)
        {
            FitModels();
            ByArm.For(2, _fitCurve ??= (arm, _) => _curves[arm].Fit(sample.Weights));
            _isFitted = true;
        }

        return this;
    }

    /// <summary>The influence on an estimate, given its slopes in the table of each arm that it reads.</summary>
    public virtual Influence Linearize(RiskSlopes?[] slopes)
    {
        double[] terms = Arrays.Zeroed<double>(sample.Cohort.Count);
        for (int arm = 0; arm < 2; arm++)
        {
            if (slopes[arm] is RiskSlopes ofArm)
            {
                tables[arm].AddInfluence(ofArm, terms);
            }
        }

        return new Influence(terms);
    }

    /// <summary>A curve's variances with the weights taken as fixed, which an engine then calibrates.</summary>
    public virtual double[] RoughVariances(int arm) => CurveVariances.Robust(_curves[arm], sample.Weights);

    /// <summary>Reports what the fit to the full sample found.</summary>
    public virtual void Review(List<StudyWarning> warnings)
    {
    }

    /// <summary>
    /// Told whether an equation in these tables has a root. Only tables that can hold negative events have a reason of
    /// their own to give when it has none.
    /// </summary>
    public virtual void RequireSolution(bool exists)
    {
    }

    protected virtual void FitModels()
    {
    }

    [MethodImpl(Lanes.Hot)]
    private static int[] RowsOf(Cohort cohort, int arm)
    {
        // Every row is written, and only a member moves the place on, which spares a branch that cannot be predicted.
        int[] rows = Arrays.Uninitialized<int>(cohort.ArmCounts[arm]);
        int place = 0;
        for (int row = 0; place < rows.Length; row++)
        {
            rows[place] = row;
            place += cohort.ArmOf(row) == arm ? 1 : 0;
        }

        return rows;
    }
}
