namespace PropensityMatching;

/// <summary>
/// How missing values are filled in, several times over, for an estimator's <c>FitImputed</c> to pool. It is immutable,
/// holds no data, and is safe to share between threads.
/// </summary>
/// <remarks>Each method throws <see cref="ArgumentException"/> at once for a bad argument.</remarks>
public sealed class Imputation
{
    private readonly ImputationSettings _settings;

    private Imputation(ImputationSettings settings) => _settings = settings;

    /// <summary>
    /// Chained equations: each column with gaps is drawn in turn from a model on all the others. Numbers are imputed
    /// by predictive mean matching, two values by a logistic model, and more levels by a multinomial one.
    /// </summary>
    /// <param name="count">The number of completed data sets: about the percentage of rows with a gap, or more.</param>
    public static Imputation ChainedEquations(int count) =>
        new(new ImputationSettings(Require.Between(count, 2, 10_000)));

    /// <summary>Sets how often each chain passes over the columns. The default is 10.</summary>
    public Imputation WithIterations(int iterations) =>
        new(_settings with { Iterations = Require.Between(iterations, 1, 10_000) });

    /// <summary>Sets among how many of the nearest observed rows a number is drawn. The default is 5.</summary>
    public Imputation WithDonors(int donors) => new(_settings with { Donors = Require.Between(donors, 1, 1000) });

    /// <summary>
    /// States a time to an event as the outcome. The models then take its status and its Nelson–Aalen cumulative
    /// hazard, and not the time itself.
    /// </summary>
    public Imputation WithFollowUp(FollowUp followUp) => new(_settings with { FollowUp = Require.NotNull(followUp) });

    /// <summary>
    /// Imputes apart within each level of a column, which keeps its interactions with all the others. Use the
    /// treatment if the effect varies with a column that has gaps, or the column of a subgroup analysis. A second
    /// call replaces the first; to cross two columns, make one of both.
    /// </summary>
    public Imputation WithGroups(string column) => new(_settings with { Groups = Require.Column(column) });

    /// <summary>Leaves empty the gaps of a column to which no value applies, such as a non-smoker's dose.</summary>
    /// <param name="column">A column that <see cref="Impute(StudyData, string[])"/> names.</param>
    /// <param name="condition">
    /// True where no value applies, written as within a formula's <c>I()</c>: <c>smoker == 0</c>. It reads other
    /// columns as they are imputed.
    /// </param>
    public Imputation WithNotApplicable(string column, string condition) => WithRule(column, condition, derives: false);

    /// <summary>
    /// Computes a column's gaps from other columns each time that those are drawn. It then predicts every column but
    /// them. Its observed cells stay, and it is added to the data if they lack it.
    /// </summary>
    /// <param name="column">The column.</param>
    /// <param name="expression">Written as within a formula's <c>I()</c>: <c>weight / height^2</c>.</param>
    public Imputation WithDerived(string column, string expression) => WithRule(column, expression, derives: true);

    /// <summary>Imputes one column from these others alone, beside any follow-up.</summary>
    /// <param name="column">The column with gaps.</param>
    /// <param name="predictors">Columns of the imputation, the treatment and the outcome among them.</param>
    public Imputation WithPredictors(string column, params string[] predictors) => new(_settings with
    {
        Predictors = [.. _settings.Predictors, (Require.Column(column), Require.Columns(predictors))],
    });

    /// <summary>
    /// Imputes each column from only so many others: those most correlated with it, or with its gaps. The time then
    /// grows with the number of columns, and not with its square or cube.
    /// </summary>
    /// <param name="count">How many columns to choose, beside any follow-up and derived columns.</param>
    /// <param name="always">
    /// The treatment and the outcome, which are in every model besides, and whose own models are not limited.
    /// </param>
    public Imputation WithMaxPredictors(int count, params string[] always) => new(_settings with
    {
        MaxPredictors = Require.Between(count, 1, 10_000),
        AlwaysPredicting = Require.Columns(always),
    });

    /// <summary>Sets the seed. The default is 1.</summary>
    public Imputation WithSeed(int seed) => new(_settings with { Seed = seed });

    /// <summary>Limits the threads, which changes no result. The default is one for each core.</summary>
    public Imputation WithMaxThreads(int threads) =>
        new(_settings with { MaxThreads = Require.Between(threads, 1, 1024) });

    /// <summary>Makes the completed data sets. Every value drawn is one that its column already holds.</summary>
    /// <param name="data">The data with gaps. Columns that are not named pass through unchanged.</param>
    /// <param name="columns">
    /// The columns to complete and to predict from: the treatment, the outcome, every covariate, and whatever else
    /// predicts the gaps. Write <c>factor(name)</c> for numbers that are codes.
    /// </param>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    /// <exception cref="EstimationException">A column's model cannot be fitted.</exception>
    public IReadOnlyList<StudyData> Impute(StudyData data, params string[] columns) =>
        Impute(data, columns, CancellationToken.None);

    /// <inheritdoc cref="Impute(StudyData, string[])"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<StudyData> Impute(
        StudyData data, IEnumerable<string> columns, CancellationToken cancellationToken)
    {
        var execution = Execution.Of(_settings.MaxThreads, cancellationToken);
        var model = new ImputationModel(Require.NotNull(data), Require.Columns(columns), _settings, execution);
        var sets = new (StudyData Data, ChainTrace[] Traces)[_settings.Count];
        execution.For(sets.Length, (index, _) => sets[index] = model.Complete(index, cancellationToken));

        Completion completion = model.Describe(ToString());
        StudyWarning[] warnings =
            [.. completion.Warnings, .. Convergence.Review(Array.ConvertAll(sets, set => set.Traces))];
        return Array.AsReadOnly(Array.ConvertAll(
            sets, set => set.Data.WithCompletion(completion with { Warnings = warnings, Traces = set.Traces })));
    }

    /// <summary>The method and its options in words.</summary>
    public override string ToString() =>
        $"chained equations, {Phrases.Count(_settings.Count)} data sets, "
        + $"{Phrases.Count(_settings.Iterations, "iteration", "iterations")}, "
        + $"{Phrases.Count(_settings.Donors, "donor", "donors")}, "
        + (_settings.Groups is null ? "" : $"within levels of {_settings.Groups}, ")
        + (_settings.FollowUp is null ? "" : "follow-up as its status and Nelson-Aalen hazard, ")
        + string.Concat(_settings.Rules.Select(rule => $"{rule}, "))
        + string.Concat(_settings.Predictors.Select(own => $"{own.Column} from {string.Join(" + ", own.Predictors)}, "))
        + (_settings.MaxPredictors is int most
            ? $"at most {Phrases.Count(most)} predictors beside {string.Join(" + ", _settings.AlwaysPredicting)}, "
            : "")
        + $"seed {Wording.Count(_settings.Seed)}";

    private Imputation WithRule(string column, string text, bool derives) => new(_settings with
    {
        Rules = [.. _settings.Rules, ColumnRule.Parse(column, text, derives, _settings.Rules)],
    });
}
