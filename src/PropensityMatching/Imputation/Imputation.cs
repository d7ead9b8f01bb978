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

    /// <summary>Sets the seed. The default is 1.</summary>
    public Imputation WithSeed(int seed) => new(_settings with { Seed = seed });

    /// <summary>Limits the threads, which changes no result. The default is one for each core.</summary>
    public Imputation WithMaxThreads(int threads) =>
        new(_settings with { MaxThreads = Require.Between(threads, 1, 1024) });

    /// <summary>Makes the completed data sets. Every value filled in is one that its column already holds.</summary>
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
        var model = new ImputationModel(Require.NotNull(data), Require.Columns(columns), _settings);
        FreeMemory.Require(
            _settings.Count * model.BytesOfEach,
            $"An imputation of {Phrases.Count(_settings.Count)} data sets",
            "Ask for fewer, or name fewer columns with gaps.");
        var execution = new Execution(_settings.MaxThreads ?? Execution.AllCores.Threads, cancellationToken);
        var completed = new StudyData[_settings.Count];
        execution.For(completed.Length, (index, _) => completed[index] = model.Complete(index, cancellationToken));
        return new CompletedData(completed, model.ColumnsUsed, $"{this}; {model.DescribeGaps()}")
        {
            UsesFollowUp = _settings.FollowUp is not null,
        };
    }

    /// <summary>The method and its options in words.</summary>
    public override string ToString() =>
        $"chained equations, {Phrases.Count(_settings.Count)} data sets, "
        + $"{Phrases.Count(_settings.Iterations, "iteration", "iterations")}, "
        + $"{Phrases.Count(_settings.Donors, "donor", "donors")}, "
        + (_settings.Groups is null ? "" : $"within levels of {_settings.Groups}, ")
        + (_settings.FollowUp is null ? "" : "follow-up as its status and Nelson-Aalen hazard, ")
        + $"seed {Wording.Count(_settings.Seed)}";
}
