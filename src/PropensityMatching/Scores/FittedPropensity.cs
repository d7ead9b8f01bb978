using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// A propensity model as it was fitted. It is immutable and safe to share between threads. Unless it is a caller's
/// learner, it goes to JSON and back without any row of the data, and then predicts the same.
/// </summary>
[TypeFormatterSource]
public sealed partial class FittedPropensity
{
    private readonly Lazy<IReadOnlyList<Coefficient>> _coefficients;
    private readonly Lazy<IReadOnlyList<StudyWarning>> _warnings;
    private readonly Lazy<ScorePredictor?> _predictor;

    internal FittedPropensity(
        PropensityModel model,
        ScoreFit fit,
        Cohort cohort,
        IReadOnlyList<double> scores,
        IEnumerable<StudyWarning>? warningsOfData = null)
    {
        Model = model;
        Scores = scores;
        Penalty = (fit as LearnedPropensityFit)?.Penalty;
        _coefficients = new(() => fit.Summarize(cohort).AsReadOnly());
        _predictor = new(fit.NewPredictor);
        _warnings = new(() =>
        {
            List<StudyWarning> warnings = [.. warningsOfData ?? []];
            fit.Review(warnings);
            return warnings.AsReadOnly();
        });
    }

    /// <summary>The model.</summary>
    public PropensityModel Model { get; }

    /// <summary>
    /// The probability of treatment for each row of the data; NaN for a dropped row. It is not stored.
    /// </summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<double> Scores { get; }

    /// <summary>A lasso's penalty, whether stated or chosen; null for any other model.</summary>
    public double? Penalty { get; }

    /// <summary>
    /// The coefficients, intercept first; none for scores that are known, flexible or a learner's. A lasso's have no
    /// standard errors, and are the mean of its folds' if it is cross-fitted.
    /// </summary>
    public IReadOnlyList<Coefficient> Coefficients => _coefficients.Value;

    /// <summary>What the fit found, such as separation or dropped columns.</summary>
    public IReadOnlyList<StudyWarning> Warnings => _warnings.Value;

    /// <summary>
    /// The probability of treatment for each of some rows, which get the levels, centring and bases of the fit. They
    /// need only the covariates. A column that the fit dropped, and a code that it did not see, count for nothing.
    /// </summary>
    /// <exception cref="ArgumentNullException"><paramref name="newRows"/> is null.</exception>
    /// <exception cref="InvalidOperationException">The scores were given, so there is no model.</exception>
    /// <exception cref="StudyDataException">A covariate is absent or missing, or has an unseen level.</exception>
    public IReadOnlyList<double> Predict(StudyData newRows)
    {
        ArgumentNullException.ThrowIfNull(newRows);
        ScorePredictor predictor = _predictor.Value ?? throw new InvalidOperationException(
            $"New rows cannot be scored from {Model}. Fit a model such as PropensityModel.Logistic.");
        return predictor.Predict(newRows).AsReadOnly();
    }

    /// <summary>The coefficients as aligned text, and any warnings.</summary>
    public override string ToString()
    {
        var table = new TextTable("Term", "Estimate", "Std. error");
        Coefficient[] shown = [.. Coefficients.Where(coefficient => Penalty is null || coefficient.Estimate != 0)];
        foreach (Coefficient coefficient in shown)
        {
            table.Add(
                coefficient.Name, Phrases.Number(coefficient.Estimate), Phrases.Number(coefficient.StandardError));
        }

        string text = Coefficients.Count == 0 ? Model.ToString() : $"{Model}\n{table.ToText()}";
        if (Penalty is double penalty)
        {
            text = $"{text.TrimEnd()}\nThe penalty is {Phrases.Number(penalty)}, which leaves out "
                + $"{Phrases.Count(Coefficients.Count - shown.Length, "column", "columns")}.";
        }

        return string.Join('\n', Warnings.Select(warning => $"Warning: {warning.Message}").Prepend(text));
    }
}
