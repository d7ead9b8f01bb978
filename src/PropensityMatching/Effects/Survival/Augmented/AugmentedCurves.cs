namespace PropensityMatching;

/// <summary>Both arms' <see cref="AugmentedTable"/> and their curves, with the working model that they share.</summary>
internal sealed class AugmentedCurves(SampleWeights sample, RiskTable[] weighted, WorkingModel model)
    : ArmCurves(sample, [.. weighted.Select((table, arm) => new AugmentedTable(table, sample, model, arm))])
{
    private const double LargestShareCut = 0.1;

    public override IFittedStep[] Steps => [model];

    public static AugmentedCurves Of(SurvivalAnalysis survival)
    {
        Analysis analysis = survival.Analysis;
        ModelDesign design = analysis.OnTreatmentAnd(analysis.Settings.Study.Prognostic[0].Formula!);
        var model = new WorkingModel(analysis.Sample, survival.FollowUp.Grid, design, full: null);
        return new AugmentedCurves(analysis.Sample, survival.Curves.Tables, model);
    }

    public override ArmCurves For(SampleWeights replica) => new AugmentedCurves(replica, Tables, model.For(replica));

    public override Influence Linearize(RiskSlopes?[] slopes)
    {
        double[] terms = Arrays.Zeroed<double>(Sample.Cohort.Count);
        double[] targetTerms = Arrays.Zeroed<double>(Sample.Cohort.Count);
        var throughModel = new List<Dependence>();
        for (int arm = 0; arm < 2; arm++)
        {
            if (slopes[arm] is RiskSlopes ofArm)
            {
                throughModel.AddRange(((AugmentedTable)Tables[arm]).AddInfluence(ofArm, terms, targetTerms));
            }
        }

        return new Influence(terms, targetTerms) { Others = [.. throughModel] };
    }

    public override void Review(List<StudyWarning> warnings)
    {
        model.Review(warnings);
        EventTimes grid = FollowUp.Grid;
        for (int arm = 0; arm < 2; arm++)
        {
            var table = (AugmentedTable)Tables[arm];
            int lost = table.Rows.Count(row => grid.Exits[row] > table.TimesUsed);
            RequireSolution(2 * lost <= table.Rows.Length);
            if (lost > LargestShareCut * table.Rows.Length)
            {
                warnings.Add(
                    WarningCode.ConcentratedWeights,
                    $"Extreme weights turn the {Cohort.NameOf(arm)} arm's augmented risk set negative at time "
                        + $"{Phrases.Number(grid.Times[table.TimesUsed])}, which ends the follow-up of "
                        + $"{Phrases.Count(lost)} of its rows. The estimate is unreliable. Use matching, or weighting "
                        + "with trimming.");
            }
        }
    }

    /// <summary>Refuses a reading after more event times than an arm's risk set stays positive for.</summary>
    public void RequireTimes(int count) =>
        RequireSolution(Array.TrueForAll(Fit().Tables, table => ((AugmentedTable)table).TimesUsed >= count));

    public override void RequireSolution(bool exists)
    {
        if (!exists)
        {
            throw new EstimationException(
                "The augmented estimating equation has no solution: a few rows have extreme weights, or an arm has "
                    + "almost no events. Use matching, or weighting with trimming.");
        }
    }

    protected override void FitModels() => model.Fit();
}
