namespace PropensityMatching;

/// <summary>A study's propensity models, fitted to all levels, as columns that each takes as known.</summary>
internal sealed class WholeScore
{
    private readonly RepeatedFit _fit;
    private readonly string _by;
    private readonly PropensityModel[] _models;

    /// <exception cref="InvalidOperationException">The study fits no propensity model.</exception>
    public WholeScore(RepeatedFit fit, string by)
    {
        _fit = fit;
        _by = by;
        _models = fit.Study.UsedPropensity;
        if (_models is [] || fit.Study.Traits.FollowsClones || Array.Exists(_models, model => model.Formula is null))
        {
            throw new InvalidOperationException(
                "FitSubgroupsOnWholeScore needs a Study whose adjustment fits a propensity model. Call FitSubgroups.");
        }
    }

    /// <summary>The study of one level. It still shows the balance of the models' covariates.</summary>
    public StudySettings OfLevels => _fit.Study with
    {
        Propensity = Array.ConvertAll(_models, model => PropensityModel.Known(ColumnOf(model))),
        BalanceFormula = Formula.Parse(string.Join(
            " + ",
            _models.Select(model => model.Formula).Append(_fit.Study.BalanceFormula).OfType<Formula>()
                .Select(formula => formula.Text))),
        MissingValuesByColumn =
        [
            .. _fit.Study.MissingValuesByColumn,
            .. _models.Select(model => new ColumnPolicy(ColumnOf(model), MissingValues.DropRows)),
        ],
    };

    /// <summary>What the fits to the whole data found.</summary>
    public List<StudyWarning> Warnings { get; } = [];

    /// <summary>The data with a column of scores for each model, which is missing where a row was left out.</summary>
    public StudyData AddTo(StudyData data)
    {
        RequireLevelsInModels(data);
        var cohort = new Cohort(data, _fit.Study, _fit.Outcome, _fit.Execution, Warnings);
        if (cohort.Spells is not null)
        {
            throw new InvalidOperationException(
                "FitSubgroupsOnWholeScore needs one row for each follow-up. Call FitSubgroups.");
        }

        var learner = new ScoreLearner(cohort, _models, _fit.Study.UsedPrognostic, progress: null);
        ScoreFit[] fits = new ScoreSet(cohort, _models, [], learner).Propensity;
        foreach ((PropensityModel model, ScoreFit fit) in _models.Zip(fits))
        {
            fit.Review(Warnings);
            double[] scores = Vectors.Filled(data.RowCount, double.NaN);
            for (int row = 0; row < cohort.Count; row++)
            {
                int source = cohort.SourceRows?[row] ?? row;
                scores[cohort.RepeatedRows?[source] ?? source] = fit.Means[row];
            }

            data = data.WithColumn(ColumnOf(model), scores);
        }

        return data;
    }

    // The name is what a result prints of the model.
    private static string ColumnOf(PropensityModel model) => $"the whole sample's {model}";

    // A score that does not know the level is not the chance of treatment within it.
    private void RequireLevelsInModels(StudyData data)
    {
        Column levels = data.GetColumn(_by);
        if (!Array.TrueForAll(_models, model => model.Formula!.Columns.Select(data.GetColumn).Contains(levels)))
        {
            throw new InvalidOperationException(
                $"The shared score must allow for the levels. Add {Wording.Quote(_by)} to the propensity model.");
        }
    }
}
