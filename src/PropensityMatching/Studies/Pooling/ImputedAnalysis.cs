namespace PropensityMatching;

/// <summary>One estimator on completed data sets, with the checks that the imputation suits the analysis.</summary>
internal sealed class ImputedAnalysis
{
    private readonly RepeatedFit _fit;
    private readonly string _method;
    private readonly string[] _references = [];
    private readonly List<StudyWarning> _warnings;

    /// <param name="fit">The estimator.</param>
    /// <param name="completed">The data sets.</param>
    /// <param name="by">The column of subgroups, if there is one.</param>
    public ImputedAnalysis(RepeatedFit fit, IEnumerable<StudyData> completed, string? by = null)
    {
        _fit = fit;
        DataSets = Checked(completed);

        if (fit.Study.Frequencies is not null)
        {
            throw new InvalidOperationException(
                "WithFrequencyWeights does not go with imputed data, in which all the units of a row share one draw. "
                    + "Give the data one row for each unit, and impute those.");
        }

        if (fit.UsesPercentiles)
        {
            throw new InvalidOperationException(
                "A percentile interval does not go with imputed data, since Rubin's rules pool standard errors. Call "
                    + "WithWaldInterval on the variance method.");
        }

        ImputationReview review = ReviewOf(by);
        _method = review.Method;
        _warnings = review.Run();
        if (review.Completion is Completion own)
        {
            _references = own.UsesFollowUp
                ? [PoolingCitations.ChainedEquations, PoolingCitations.WhiteRoyston]
                : [PoolingCitations.ChainedEquations];
        }
    }

    public StudyData[] DataSets { get; }

    /// <summary>Fits and pools the data sets.</summary>
    public PooledResult Pool() => Pool(dataSet => _fit.Fit(DataSets[dataSet]), _fit);

    /// <summary>Fits and pools the same part of each. Whoever divided them reports the progress.</summary>
    public PooledResult PoolPart(StudyData[] parts) => PoolPart(dataSet => _fit.Fit(parts[dataSet]));

    /// <summary>The same for any fit to the data set with a given number.</summary>
    public PooledResult PoolPart(Func<int, EffectResult> fitOf) => Pool(fitOf, _fit with { Progress = null });

    public static StudyData[] Checked(IEnumerable<StudyData> completed) =>
        Require.NotNull(completed).ToArray() is { Length: >= 2 } sets
            && Array.TrueForAll(sets, data => data is not null)
            ? sets
            : throw new ArgumentException("Give at least two completed data sets, and no null.", nameof(completed));

    private PooledResult Pool(Func<int, EffectResult> fitOf, RepeatedFit fit)
    {
        var results = new EffectResult[DataSets.Length];
        fit.ForEach(results.Length, index => results[index] = FitOne(fitOf, index));
        return new PooledResult(results, _method, _warnings) { ImputationReferences = ValueList.Of(_references) };
    }

    // Pooling only the data sets that can be fitted would select on the imputed values.
    public static TResult FitOne<TResult>(Func<int, TResult> fitOf, int index)
    {
        string place = $"In completed data set {Phrases.Count(index + 1)}: ";
        try
        {
            return fitOf(index);
        }
        catch (EstimationException error)
        {
            throw new EstimationException(place + error.Message);
        }
        catch (StudyDataException error)
        {
            throw new StudyDataException(place + error.Message, error.Column, error.Rows);
        }
    }

    private ImputationReview ReviewOf(string? by)
    {
        string?[] others =
        [
            _fit.Study.Survey?.Weight,
            .. _fit.Study.ExactColumns,
            .. _fit.Study.Adjustment.CovariateCalipers.Select(caliper => caliper.Column),
            .. (_fit with { Study = _fit.Study with { BalanceFormula = null } }).Covariates,
        ];
        return new ImputationReview(DataSets, _fit.Study.Treatment, _fit.Outcome, others)
        {
            By = by,
            Scores = [.. _fit.Study.ValueColumns],
            PolicyFor = column => _fit.Study.PolicyFor(DataSets[0], column),
            StatedPolicyFor = column => _fit.Study.StatedPolicyFor(DataSets[0], column),
        };
    }
}
