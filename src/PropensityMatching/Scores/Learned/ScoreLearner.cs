namespace PropensityMatching;

/// <summary>
/// Learns the scores of one cohort. A model of the outcome is always cross-fitted, and a propensity as its method says.
/// </summary>
internal sealed class ScoreLearner
{
    private readonly Cohort _cohort;
    private readonly PrognosticModel[] _prognostic;
    private readonly int[] _imputedArms;
    private readonly LearningProgress _progress;

    /// <summary>For each model of the outcome, its held-out predictions under each arm whose outcome is imputed.</summary>
    private readonly Dictionary<PrognosticModel, Dictionary<int, double[]>> _predictions = [];

    private double[]? _learnedLogits;

    public ScoreLearner(
        Cohort cohort,
        PropensityModel[] propensity,
        PrognosticModel[] prognostic,
        IProgress<ReplicateProgress>? progress)
    {
        _imputedArms = [.. Enumerable.Range(0, 2).Where(cohort.Settings.Imputes)];
        int models = propensity.Count(model => model.Learning is not null)
            + prognostic.Distinct().Sum(model => model.Learning switch
            {
                null => 0,
                { PoolsArms: true } => 1,
                _ => _imputedArms.Length,
            });
        _cohort = cohort;
        _prognostic = prognostic;
        _progress = new LearningProgress(models, progress);
    }

    /// <summary>Whether the adjustment takes predicted outcomes at face value, so that their shrinkage matters.</summary>
    public bool Recalibrates { get; init; }

    public ScoreFit Propensity(Learning learning)
    {
        SurveyWeightUse use = _cohort.Settings.Survey?.WeightUse ?? SurveyWeightUse.Weight;
        LearningTask task = NewTask(
            learning,
            new LassoLoss(_cohort.Arms[Cohort.Treated], IsBinary: true),
            use == SurveyWeightUse.Weight ? _cohort.Weights : Vectors.Filled(_cohort.Count, 1),
            use == SurveyWeightUse.Covariate ? [new DesignColumn("(survey weight)", _cohort.Weights)] : []);
        task = task with { IsCrossFitted = learning.CrossFitsBeside(_prognostic) };
        LearnedModels learned = Learn(learning, task, [Cohort.Control, Cohort.Treated]);
        SurveyDesign? weightSource = use == SurveyWeightUse.Covariate ? _cohort.Settings.Survey : null;
        var fit = new LearnedPropensityFit(learning, task, learned, Predict(task, learned, task.Columns), weightSource);
        _learnedLogits = fit.Scores;
        return fit;
    }

    public ScoreFit Prognostic(PrognosticModel model, Learning learning, int arm)
    {
        double[] outcomes = _cohort.Data.GetNumbers(model.Responses[0], "outcome");
        if (!_predictions.TryGetValue(model, out Dictionary<int, double[]>? byArm))
        {
            byArm = PredictOutcomes(learning, new LassoLoss(outcomes, Vectors.IsBinary(outcomes)));
            _predictions[model] = byArm;
        }

        bool hasRoom = _cohort.ArmCounts[arm] >= RecalibratedFit.FewestRows;
        if (!(Recalibrates && learning.IsPenalized && hasRoom && _learnedLogits is double[] logits))
        {
            return new KnownScoreFit(byArm[arm], byArm[arm]);
        }

        // Where each arm has a model of its own, the larger arm's may know terms that the smaller's has missed.
        return RecalibratedFit.Of(_cohort, arm, outcomes, learning.PoolsArms ? [byArm[arm]] : [.. byArm.Values], logits);
    }

    private static double[] Predict(LearningTask task, LearnedModels learned, DesignColumn[] columns)
    {
        Predictor[] predictors = Array.ConvertAll(columns, Predictor.Of);
        return task.IsCrossFitted
            ? task.Folds.PredictHeldOut(learned.Models, predictors, task.Execution)
            : learned.Models[0].Predict(predictors, [.. Enumerable.Range(0, task.Weights.Length)]);
    }

    private Dictionary<int, double[]> PredictOutcomes(Learning learning, LassoLoss loss)
    {
        double[] weights = [.. _cohort.Weights.Select((weight, row) => weight * (_cohort.HasOutcome?[row] ?? 1))];
        Func<int, double[]> predictUnder = learning.PoolsArms
            ? LearnPooled(learning, loss, weights)
            : arm => PredictInArm(learning, loss, weights, arm);
        return _imputedArms.ToDictionary(arm => arm, arm => Array.ConvertAll(predictUnder(arm), loss.MeanAt));
    }

    private double[] PredictInArm(Learning learning, LassoLoss loss, double[] weights, int arm)
    {
        double[] inArm = new double[weights.Length];
        Vectors.Multiply(weights, _cohort.Arms[arm], inArm);
        LearningTask task = NewTask(learning, loss, inArm, []);
        return Predict(task, Learn(learning, task, [arm]), task.Columns);
    }

    /// <summary>Learns from both arms at once, and gives what predicts every row as if it were in one of them.</summary>
    private Func<int, double[]> LearnPooled(Learning learning, LassoLoss loss, double[] weights)
    {
        string treatment = _cohort.Settings.Treatment;
        DesignColumn[] added = [new DesignColumn(treatment, _cohort.Arms[Cohort.Treated])];
        LearningTask task = NewTask(learning, loss, weights, added) with { EndsWithTreatment = true };
        LearnedModels learned = Learn(learning, task, [Cohort.Control, Cohort.Treated]);
        return arm => Predict(
            task, learned, [.. task.Columns[..^1], new DesignColumn(treatment, Vectors.Filled(_cohort.Count, arm))]);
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

    private LearnedModels Learn(Learning learning, LearningTask task, int[] arms)
    {
        if (task.IsCrossFitted || learning is not LassoLearning { Penalty: not null })
        {
            Array.ForEach(arms, arm => RequireInTwoFolds(task, arm));
        }

        LearnedModels learned = learning.Learn(task);
        _progress.FinishModel();
        return learned;
    }

    private void RequireInTwoFolds(LearningTask task, int arm)
    {
        IEnumerable<int> folds = task.Folds.OfRow.Where((_, row) => _cohort.ArmOf(row) == arm && task.Weights[row] > 0);
        if (!folds.Distinct().Skip(1).Any())
        {
            throw new EstimationException(
                $"The {Cohort.NameOf(arm)} arm has too few {(_cohort.Survey is null ? "rows" : "clusters")} for a "
                    + "learned score: with one fold held out, none is left to learn from. Use a model that is not "
                    + "learned, such as logistic or linear regression.");
        }
    }
}
