namespace PropensityMatching;

/// <summary>Both arms' <see cref="AugmentedTable"/> and their curves, with their working models.</summary>
/// <param name="weighted">The curves under the weights alone.</param>
/// <param name="periods">The periods.</param>
/// <param name="models">That of the event, and that of competing events if there are any.</param>
/// <param name="horizon">The number of event times that the effect reads.</param>
internal sealed class AugmentedCurves(ArmCurves weighted, FollowUpPeriods periods, WorkingModel[] models, int horizon)
    : ArmCurves(
        weighted.Sample,
        [.. weighted.Tables.Select((table, arm) => new AugmentedTable(table, weighted.Sample, arm, periods, models))])
{
    private const double LargestShareCut = 0.1;
    private const string Remedy = "Trim the weights with WithTrimming, or ask for Estimand.Ato.";

    public override IFittedStep[] Steps => [.. models];

    public static AugmentedCurves Of(SurvivalAnalysis survival)
    {
        FollowUpData followUp = survival.FollowUp;
        Analysis analysis = survival.Analysis;
        if (followUp.Grid.Count == 0)
        {
            survival.RequireEvents("Nor has the other, so there is nothing to compare.");
        }

        Formula covariates = survival.Method.OutcomeModel!;
        WorkingModel[] models =
        [
            .. followUp.ByCause().Select((grid, cause) =>
                new WorkingModel(analysis.Sample, grid, DesignOf(analysis, covariates, cause), full: null)),
        ];
        int horizon = survival.Horizon is double time ? followUp.CountThrough(time) : followUp.Grid.Count;
        return new AugmentedCurves(survival.Curves, new FollowUpPeriods(followUp), models, horizon);
    }

    public override ArmCurves For(SampleWeights replica) => new AugmentedCurves(
        weighted.For(replica), periods, Array.ConvertAll(models, model => model.For(replica)), horizon);

    public override Influence Linearize(RiskSlopes?[] slopes)
    {
        double[] terms = Arrays.Zeroed<double>(Sample.Cohort.Count);
        double[] targetTerms = Arrays.Zeroed<double>(Sample.Cohort.Count);
        var throughModels = new List<Dependence>();
        for (int arm = 0; arm < 2; arm++)
        {
            if (slopes[arm] is RiskSlopes ofArm)
            {
                throughModels.AddRange(TableOf(arm).AddInfluence(ofArm, terms, targetTerms));
            }
        }

        return new Influence(terms, targetTerms) { Others = [.. throughModels] };
    }

    // The model moves the curve before the arm's own first event, too.
    public override double[] RoughVariances(int arm)
    {
        double[] variances = weighted.RoughVariances(arm);
        int first = Math.Max(0, Array.FindIndex(variances, variance => variance > 0));
        Array.Fill(variances, variances[first], 0, first);
        return variances;
    }

    public override void Review(List<StudyWarning> warnings)
    {
        for (int cause = 0; cause < models.Length; cause++)
        {
            models[cause].Review(cause == 0 ? "Cox working model" : "Cox working model of competing events", warnings);
        }

        EventTimes grid = FollowUp.Grid;
        for (int arm = 0; arm < 2; arm++)
        {
            AugmentedTable table = TableOf(arm);
            int lost = table.Rows.Count(row => Math.Min(grid.Exits[row], horizon) > table.TimesUsed);
            RequireSolution(2 * lost <= table.Rows.Length);
            if (lost > LargestShareCut * table.Rows.Length)
            {
                warnings.Add(
                    WarningCode.ConcentratedWeights,
                    $"Extreme weights turn the {Sample.Cohort.Describe(arm)} arm's augmented risk set negative at time "
                        + $"{Phrases.Number(grid.Times[table.TimesUsed])}, which ends the follow-up of "
                        + $"{Phrases.Count(lost)} of its rows. The estimate is unreliable. {Remedy}");
            }
        }
    }

    public override void RequireSolution(bool exists)
    {
        if (!exists)
        {
            throw new EstimationException(
                "The augmented estimating equation has no solution: a few rows have extreme weights, or an arm has "
                    + $"almost no events. {Remedy} With very few events, use Adjustment.Weighting.");
        }
    }

    protected override void FitModels()
    {
        weighted.Fit();
        foreach (WorkingModel model in models)
        {
            model.Fit();
        }
    }

    private static HazardDesign DesignOf(Analysis analysis, Formula covariates, int cause) =>
        analysis.Fit.Scores.All.OfType<LearnedHazardFit>().FirstOrDefault()?.DesignOf(cause, analysis.Cohort)
        ?? new HazardDesign(analysis.BesideTreatment(covariates), analysis.Cohort, offsets: null);

    private AugmentedTable TableOf(int arm) => (AugmentedTable)Tables[arm];
}
