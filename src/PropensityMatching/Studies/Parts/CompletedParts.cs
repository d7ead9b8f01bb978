namespace PropensityMatching;

/// <summary>The completed data sets of a stand-alone model, with the checks that the imputation suits it.</summary>
internal sealed class CompletedParts
{
    private readonly StudyData[] _sets;
    private readonly int? _maxThreads;

    public CompletedParts(
        PartSettings settings, IEnumerable<StudyData> completed, Formula? covariates, string? compared)
    {
        _sets = ImputedAnalysis.Checked(completed);
        _maxThreads = settings.MaxThreads;
        string?[] others = [.. covariates?.Columns ?? [], settings.Groups, settings.Weights];
        var review = new ImputationReview(_sets, compared, OutcomeColumns.Of(settings.FollowUp), others)
        {
            PolicyFor = _ => settings.MissingValues,
        };
        Method = review.Method;
        Warnings = review.Run();
    }

    public string Method { get; }

    public List<StudyWarning> Warnings { get; }

    /// <summary>Rubin's rules, or an effect that is all NaN if any data set lacks the estimate or its error.</summary>
    public static (Effect Effect, double MissingInformation) Pool(Effect[] effects, double level)
    {
        if (Array.Find(effects, effect => !double.IsFinite(effect.Estimate + effect.StandardError)) is Effect lacking)
        {
            return (SurvivalRules.WithoutInterval(lacking.Name, lacking.Key, double.NaN), double.NaN);
        }

        var rules = new RubinsRules(effects);
        return (rules.ToEffect(level, Alternative.TwoSided), rules.MissingInformation);
    }

    public TResult[] Fit<TResult>(
        Func<StudyData, TResult> fit, IProgress<ReplicateProgress>? progress, CancellationToken cancellation)
    {
        var results = new TResult[_sets.Length];
        ProgressCounter? counter = progress is null ? null : new ProgressCounter(results.Length, progress);
        Execution.Of(_maxThreads, cancellation).For(results.Length, (index, _) =>
        {
            results[index] = ImputedAnalysis.FitOne(set => fit(_sets[set]), index);
            counter?.CountOne();
        });
        return results;
    }
}
