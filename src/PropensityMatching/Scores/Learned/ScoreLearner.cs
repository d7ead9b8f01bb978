namespace PropensityMatching;

/// <summary>
/// Learns the scores of one cohort. A model of the outcome is always cross-fitted, and a propensity as its method says.
/// </summary>
internal sealed partial class ScoreLearner
{
    /// <summary>An arm's variance grows by about this ratio when its regression takes up their imbalance.</summary>
    private const double MostLeftOutForEachRow = 1.5;

    private readonly Cohort _cohort;
    private readonly PrognosticModel[] _prognostic;
    private readonly int[] _imputedArms;
    private readonly LearningProgress _progress;

    /// <summary>For each learned model of the outcome, its fit under each arm whose outcome is imputed.</summary>
    private readonly Dictionary<PrognosticModel, Dictionary<int, CrossFit>> _outcomes = [];

    /// <summary>The propensities as they were learned, before any refit.</summary>
    private readonly List<CrossFit> _propensities = [];

    /// <summary>The finished propensities: with more than two arms, one for each arm in turn.</summary>
    private readonly List<LearnedPropensityFit> _scores = [];

    public ScoreLearner(
        Cohort cohort,
        PropensityModel[] propensity,
        PrognosticModel[] prognostic,
        IProgress<ReplicateProgress>? progress)
    {
        _cohort = cohort;
        _prognostic = prognostic;
        _imputedArms = [.. Enumerable.Range(0, cohort.Arms.Length).Where(cohort.Settings.Imputes)];
        int scores = propensity.Count(model => model.Learning is not null) * (HasTwoArms ? 1 : cohort.Arms.Length);
        int outcomes = prognostic.Distinct().Where(model => model.Learning is not null).Sum(model =>
            model.FollowUp is FollowUp followUp ? (followUp.HasCompetingEvents ? 2 : 1)
            : PoolsArms(model.Learning!) ? 1
            : _imputedArms.Length);
        _progress = new LearningProgress(scores + outcomes, progress);
    }

    private bool HasTwoArms => _cohort.Arms.Length == 2;

    public ScoreFit Propensity(Learning learning) => Propensity(learning, _cohort.Arms[Cohort.Treated]);

    /// <summary>The chance of any 0/1 response, such as being in one arm of several.</summary>
    public ScoreFit Propensity(Learning learning, double[] response)
    {
        SurveyWeightUse use = _cohort.Settings.Survey?.WeightUse ?? SurveyWeightUse.Weight;
        LearningTask task = NewTask(
            learning,
            new LassoLoss(response, IsBinary: true),
            use == SurveyWeightUse.Weight ? _cohort.Weights : Vectors.Filled(_cohort.Count, 1),
            use == SurveyWeightUse.Covariate ? [new DesignColumn("(survey weight)", _cohort.Weights)] : []);
        task = task with { IsCrossFitted = learning.CrossFitsBeside(_prognostic) };
        CrossFit learned = Learn(learning, task, [.. Enumerable.Range(0, _cohort.Arms.Length)]);
        _propensities.Add(learned);
        MainEffects? mainEffects = task.IsCrossFitted && learning.RefitsMainEffects
            ? MainEffectsOf(task.Columns, Shrinkage.Room(task.Loss, task.Weights))
            : null;
        SurveyDesign? weightSource = use == SurveyWeightUse.Covariate ? _cohort.Settings.Survey : null;
        var fit = new LearnedPropensityFit(
            learning, mainEffects is null ? learned : learned.Refitted(mainEffects), mainEffects, weightSource);
        _scores.Add(fit);
        return fit;
    }

    public ScoreFit Prognostic(PrognosticModel model, Learning learning, int arm)
    {
        CrossFit learned = OutcomesOf(model)[arm];
        LassoLoss loss = learned.Task.Loss;
        int rows = (int)Vectors.Dot(_cohort.Arms[arm], _cohort.HasOutcome ?? _cohort.Arms[arm]);
        if (!learning.IsPenalized || rows < RecalibratedFit.FewestRows)
        {
            double[] means = Array.ConvertAll(learned.Predict(), loss.MeanAt);
            return new KnownScoreFit(means, means);
        }

        int room = learning.RefitsMainEffects ? Shrinkage.RoomInLeastSquares(rows - RecalibratedFit.FewestRows) : 0;
        MainEffects mainEffects = MainEffectsOf(learning.ColumnsOf(learned.Task.Matrix), room);
        ModelDesign design = mainEffects.Design;
        if (!mainEffects.AreAll && _scores.Count > 0)
        {
            // Shrinkage of the columns that are left out puts much of the propensity's error along its own logit.
            LearnedPropensityFit score = HasTwoArms ? _scores[^1] : _scores[arm];
            design = design.With("logit", score.Scores);
            if (room > 0 && mainEffects.LeftOut.Length <= MostLeftOutForEachRow * rows)
            {
                design = design.With("imbalance", mainEffects.ImbalanceOfLeftOut(score.Residuals));
            }
        }
        double[] offsets = learned.PredictBeyond(mainEffects, loss.MeanAt, out _);
        return RecalibratedFit.Of(_cohort, arm, loss.Response, design, offsets);
    }

    private bool PoolsArms(Learning learning) => learning.PoolsArms && HasTwoArms;

    // A column that predicts either the treatment or the outcome may confound: this is double selection.
    private MainEffects MainEffectsOf(DesignColumn[] columns, int room)
    {
        ILookup<string, double> importance = _prognostic
            .Where(model => model.Learning is not null)
            .SelectMany(
                model => model.IsCox ? HazardsOf(model) : OutcomesOf(model).Values.DistinctBy(fit => fit.Learned))
            .Concat(_propensities)
            .SelectMany(fit => fit.Importance)
            .ToLookup(column => column.Name, column => column.Share);
        return new MainEffects(_cohort, columns, importance, room);
    }

    private Dictionary<int, CrossFit> OutcomesOf(PrognosticModel model)
    {
        if (!_outcomes.TryGetValue(model, out Dictionary<int, CrossFit>? byArm))
        {
            Learning learning = model.Learning!;
            double[] outcomes = _cohort.Data.GetNumbers(model.Responses[0], "outcome");
            var loss = new LassoLoss(outcomes, Vectors.IsBinary(outcomes));
            Func<int, CrossFit> fitUnder =
                PoolsArms(learning) ? LearnPooled(learning, loss) : arm => LearnOutcome(learning, loss, [arm], []);
            _outcomes[model] = byArm = _imputedArms.ToDictionary(arm => arm, fitUnder);
        }

        return byArm;
    }

    /// <summary>Learns from both arms at once, and gives the fit as if every row were in one of them.</summary>
    private Func<int, CrossFit> LearnPooled(Learning learning, LassoLoss loss)
    {
        string treatment = _cohort.Settings.Treatment;
        // Where treatment is all but decided, the outcome may bend along the score, which a few products of covariates
        // cannot follow (Hahn, Murray and Carvalho 2020).
        DesignColumn[] added =
        [
            .. _propensities.Take(1).Select(fit => new DesignColumn("(propensity)", fit.PredictMeanOfFolds())),
            new DesignColumn(treatment, _cohort.Arms[Cohort.Treated]),
        ];
        CrossFit pooled = LearnOutcome(learning, loss, [Cohort.Control, Cohort.Treated], added);
        return arm => pooled with
        {
            Columns = [.. pooled.Columns[..^1], new DesignColumn(treatment, Vectors.Filled(_cohort.Count, arm))],
        };
    }

    private CrossFit LearnOutcome(Learning learning, LassoLoss loss, int[] arms, DesignColumn[] added)
    {
        double[] weights = new double[_cohort.Count];
        Array.ForEach(arms, arm => Vectors.AddMultiple(weights, 1, _cohort.Arms[arm], weights));
        Vectors.Multiply(weights, _cohort.HasOutcome ?? weights, weights);
        Vectors.Multiply(weights, _cohort.Weights, weights);
        LearningRole role = arms.Length > 1 ? LearningRole.PooledOutcome : LearningRole.OutcomeInArm;
        return Learn(learning, NewTask(learning, loss, weights, added) with { Role = role }, arms);
    }

    private LearningTask NewTask(Learning learning, LassoLoss loss, double[] weights, DesignColumn[] added)
    {
        DesignMatrix matrix = _cohort.DesignOf(learning.Formula).Matrix;
        return new LearningTask
        {
            Matrix = matrix,
            Columns = [.. learning.ColumnsOf(matrix), .. added],
            Loss = loss,
            Weights = weights,
            Folds = FoldDealer.Deal(_cohort, _cohort.ContentRanks, learning.FoldCount),
            Ranks = _cohort.ContentRanks,
            IsCrossFitted = true,
            Seed = _cohort.Settings.Seed,
            Execution = _cohort.Execution,
            Report = _progress.Report,
        };
    }

    private CrossFit Learn(Learning learning, LearningTask task, int[] arms)
    {
        if (task.IsCrossFitted || learning is not LassoLearning { Penalty: not null })
        {
            Array.ForEach(arms, arm => RequireInTwoFolds(task, arm));
        }

        LearnedModels learned = learning.Learn(task);
        _progress.FinishModel();
        return new CrossFit(task, learned);
    }

    private void RequireInTwoFolds(LearningTask task, int arm)
    {
        IEnumerable<int> folds = task.Folds.OfRow.Where((_, row) => _cohort.ArmOf(row) == arm && task.Weights[row] > 0);
        if (!folds.Distinct().Skip(1).Any())
        {
            throw new EstimationException(
                $"The {_cohort.Describe(arm)} arm has too few {(_cohort.Survey is null ? "rows" : "clusters")} for a "
                    + "learned score: with one fold held out, none is left to learn from. Use a model that is not "
                    + "learned, such as logistic or linear regression.");
        }
    }
}
