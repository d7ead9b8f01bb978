namespace PropensityMatching;

// Times to an event. Each cause has one model of all arms, whose indicators are its last columns.
internal sealed partial class ScoreLearner
{
    private const int EventsForEachMainEffect = 5;
    private const int MostMainEffects = 300;

    private readonly Dictionary<PrognosticModel, CrossFit[]> _hazards = [];
    private readonly Dictionary<PrognosticModel, LearnedCause[]> _causes = [];

    private IEnumerable<int> AllArms => Enumerable.Range(0, _cohort.Arms.Length);

    public ScoreFit Hazard(PrognosticModel model, int arm)
    {
        CrossFit[] causes = HazardsOf(model);
        if (!_causes.TryGetValue(model, out LearnedCause[]? parts))
        {
            _causes[model] = parts = Array.ConvertAll(causes, cause => Split(model.Learning!, cause));
        }

        return new LearnedHazardFit(Under(causes[0], arm).Predict(), parts);
    }

    private static int RoomFor(double events) => Math.Min(MostMainEffects, (int)events / EventsForEachMainEffect);

    private CrossFit[] HazardsOf(PrognosticModel model)
    {
        if (!_hazards.TryGetValue(model, out CrossFit[]? causes))
        {
            EventTimes[] grids = FollowUpReader.Read(_cohort.Data, model.FollowUp!).ByCause();
            _hazards[model] = causes = Array.ConvertAll(grids, grid => LearnHazard(model.Learning!, grid));
        }

        return causes;
    }

    private CrossFit LearnHazard(Learning learning, EventTimes grid)
    {
        double[] events = Array.ConvertAll(grid.IsEvent, isEvent => isEvent ? 1.0 : 0);
        var loss = new HazardLoss(events, ExposuresOf(grid, learning, Vectors.Sum(events)));
        return LearnOutcome(learning, loss, [.. AllArms], HazardDesign.Indicators(_cohort, arm => _cohort.Arms[arm]));
    }

    // The baseline is Breslow's, of a Cox model on the main effects if the events allow one. Its scale makes the
    // expected events as many as those observed.
    private double[] ExposuresOf(EventTimes grid, Learning learning, double events)
    {
        if (events == 0)
        {
            return Vectors.Filled(_cohort.Count, 1);
        }

        ModelDesign design = _cohort.DesignOf(learning.Formula);
        design = design.AllColumns.Length <= RoomFor(events) ? design : _cohort.DesignOf(Formula.Parse("1"));
        Regressors regressors = new HazardDesign(design, _cohort, offsets: null).Design.Regressors;
        var cox = new CoxRegression(regressors, grid, CoxTies.Breslow, _cohort.Execution);
        cox.Fit(_cohort.Weights, _cohort.Weights);
        double[] hazard = cox.RiskSets.CumulativeHazard;
        double[] exposures = [.. grid.Exits.Select((exit, row) => hazard[exit] - hazard[grid.EntryOf(row)])];
        Vectors.Rescale(exposures, 0, events / Vectors.Sum(exposures), exposures);
        return exposures;
    }

    // The main effects are fitted again without shrinkage, beside what each fold's model found beyond them.
    private LearnedCause Split(Learning learning, CrossFit learned)
    {
        int room = learning.RefitsMainEffects ? RoomFor(Vectors.Sum(learned.Task.Loss.Response)) : 0;
        MainEffects mainEffects = MainEffectsOf(learned.Task.Matrix.AllColumns, room);
        double[] removed = learned.PredictBeyond(mainEffects, predictor => predictor, out _);
        Vectors.AddMultiple(learned.Predict(), -1, removed, removed);

        // The arms' own effects are fitted again too.
        double[] OffsetsIn(int arm)
        {
            double[] offsets = Under(learned, arm).Predict();
            Vectors.AddMultiple(offsets, -1, removed, offsets);
            Vectors.Rescale(offsets, offsets.Average(), 1, offsets);
            return offsets;
        }

        return new LearnedCause(mainEffects.Design, AllArms.ToDictionary(arm => _cohort.ArmValues[arm], OffsetsIn));
    }

    private CrossFit Under(CrossFit fit, int arm)
    {
        DesignColumn[] indicators =
            HazardDesign.Indicators(_cohort, other => Vectors.Filled(_cohort.Count, other == arm ? 1 : 0));
        return fit with { Columns = [.. fit.Columns[..^indicators.Length], .. indicators] };
    }
}
