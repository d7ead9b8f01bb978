namespace PropensityMatching;

/// <summary>Compares the arms of one data set, or of each completed one, on scores that all pairs share.</summary>
internal sealed class ArmsAnalysis<TSelf, TResult>
    where TSelf : Estimator<TSelf, TResult>
    where TResult : EffectResult
{
    private readonly Estimator<TSelf, TResult> _estimator;
    private readonly RepeatedFit _fit;
    private readonly TreatmentArms _arms;
    private readonly Func<StudySettings, TResult>[] _fitters;

    public ArmsAnalysis(Estimator<TSelf, TResult> estimator, RepeatedFit fit, StudyData[] dataSets, string reference)
    {
        if (fit.Study.Traits.FollowsClones)
        {
            throw new InvalidOperationException("A TargetTrial compares two strategies, so call Fit and not FitArms.");
        }

        if (fit.Outcome.Names.Length == 0)
        {
            throw new InvalidOperationException(
                "FitArms does not go with Statistic, whose function is not told which arms it compares. Take each "
                + "pair's weights from the Sample of another effect's result.");
        }

        _estimator = estimator;
        _fit = fit;
        _arms = new TreatmentArms(dataSets[0], fit.Study, Require.Column(reference));
        if (dataSets.Skip(1).Any(data => !new TreatmentArms(data, fit.Study, reference).HasSameArms(_arms)))
        {
            throw new StudyDataException("The completed data sets differ in their arms.", fit.Study.Treatment);
        }

        IProgress<ReplicateProgress>? ofLearning = dataSets.Length == 1 ? fit.Progress : null;
        _fitters = new Func<StudySettings, TResult>[dataSets.Length];
        fit.Execution.For(dataSets.Length, (index, _) => _fitters[index] = FitterOf(dataSets[index], ofLearning));
    }

    /// <summary>The result of one pair's study in one data set.</summary>
    public TResult Fit(int dataSet, StudySettings pair) => _fitters[dataSet](pair);

    /// <param name="compare">Gives the result of one pair's study.</param>
    /// <param name="read">Reads what the tests and the tables need of it.</param>
    public ArmsResult<TPair> Run<TPair>(Func<StudySettings, TPair> compare, Func<TPair, PairFit> read)
        where TPair : class
    {
        TPair Compare(ArmPair pair)
        {
            try
            {
                return compare(_arms.StudyOf(pair));
            }
            catch (EstimationException error) when (_arms.Values.Length > 2)
            {
                throw new EstimationException($"{pair.AsArms}: {error.Message}");
            }
            catch (StudyDataException error) when (_arms.Values.Length > 2)
            {
                throw new StudyDataException($"{pair.AsArms}: {error.Message}", error.Column, error.Rows);
            }
        }

        ArmPair[] pairs = _arms.Pairs;
        var results = new TPair[pairs.Length];
        _fit.ForEach(pairs.Length, index => results[index] = Compare(pairs[index]));
        return new ArmsResult<TPair>(_arms, results, [.. results.Select(read)], Compare);
    }

    private Func<StudySettings, TResult> FitterOf(StudyData data, IProgress<ReplicateProgress>? progress)
    {
        CancellationToken cancellation = _fit.Execution.Cancellation;
        if (_arms.Values.Length == 2)
        {
            return study => _estimator.Under(study).Fit(data, cancellation);
        }

        ArmRules.Validate(_fit.Study, _estimator.HasOwnModel);
        List<StudyWarning> warnings = [];
        StudySettings first = _arms.StudyOf(_arms.Pairs[0]);
        ScoreSet scores = _estimator.Under(first).FitScores(data, warnings, progress, cancellation);
        return study => _estimator.Under(study).FitOn(scores.Under(study), warnings, progress: null);
    }
}
