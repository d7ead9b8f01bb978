namespace PropensityMatching;

// The stand-alone models on completed data sets.
public static partial class EstimatorExtensions
{
    /// <summary>Fits the model to each completed data set, and pools the coefficients by Rubin's rules.</summary>
    /// <param name="model">The model.</param>
    /// <param name="completed">At least two data sets, from <see cref="Imputation"/> or from elsewhere.</param>
    /// <param name="progress">Told of each data set that is done.</param>
    /// <param name="cancellationToken">Stops the fits.</param>
    /// <exception cref="StudyDataException">A data set has a fault.</exception>
    /// <exception cref="EstimationException">A data set cannot be fitted.</exception>
    public static PooledCoxResult FitImputed(
        this CoxModel model,
        IEnumerable<StudyData> completed,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
    {
        var sets = new CompletedParts(Require.NotNull(model).Settings, completed, model.Formula, compared: null);
        return new PooledCoxResult(
            sets.Fit(data => model.Fit(data, cancellationToken), progress, cancellationToken), sets);
    }

    /// <inheritdoc cref="FitImputed(CoxModel, IEnumerable{StudyData}, IProgress{ReplicateProgress},
    /// CancellationToken)"/>
    public static PooledCoxResult FitImputed(
        this CoxModel model, IEnumerable<StudyData> completed, CancellationToken cancellationToken) =>
        model.FitImputed(completed, progress: null, cancellationToken);

    /// <inheritdoc cref="FitImputed(CoxModel, IEnumerable{StudyData}, IProgress{ReplicateProgress},
    /// CancellationToken)"/>
    public static PooledCoxResult FitImputed(this CoxModel model, IEnumerable<StudyData> completed) =>
        model.FitImputed(completed, CancellationToken.None);

    /// <summary>Estimates the curves in each completed data set, and pools what is read from them.</summary>
    /// <param name="model">The estimator.</param>
    /// <param name="completed">At least two data sets, from <see cref="Imputation"/> or from elsewhere.</param>
    /// <param name="progress">Told of each data set that is done.</param>
    /// <param name="cancellationToken">Stops the fits.</param>
    /// <exception cref="StudyDataException">A data set has a fault, or lacks a group that another has.</exception>
    public static PooledKaplanMeierResult FitImputed(
        this KaplanMeier model,
        IEnumerable<StudyData> completed,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
    {
        PartSettings settings = Require.NotNull(model).Settings;
        var sets = new CompletedParts(settings, completed, covariates: null, compared: settings.Groups);
        KaplanMeierResult[] results = sets.Fit(data => model.Fit(data, cancellationToken), progress, cancellationToken);
        return new PooledKaplanMeierResult(results, sets.Method, sets.Warnings);
    }

    /// <inheritdoc cref="FitImputed(KaplanMeier, IEnumerable{StudyData}, IProgress{ReplicateProgress},
    /// CancellationToken)"/>
    public static PooledKaplanMeierResult FitImputed(
        this KaplanMeier model, IEnumerable<StudyData> completed, CancellationToken cancellationToken) =>
        model.FitImputed(completed, progress: null, cancellationToken);

    /// <inheritdoc cref="FitImputed(KaplanMeier, IEnumerable{StudyData}, IProgress{ReplicateProgress},
    /// CancellationToken)"/>
    public static PooledKaplanMeierResult FitImputed(this KaplanMeier model, IEnumerable<StudyData> completed) =>
        model.FitImputed(completed, CancellationToken.None);
}
