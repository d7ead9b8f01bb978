namespace PropensityMatching;

// A propensity model on its own, outside any study.
public sealed partial class PropensityModel
{
    /// <summary>Fits the model to every row, as a study would.</summary>
    /// <remarks>
    /// For survey weights or a policy for missing values, adjust a <c>Study</c> and take its sample's
    /// <see cref="AdjustedSample.PropensityModels"/>, which predict in the same way.
    /// </remarks>
    /// <param name="data">The rows.</param>
    /// <param name="treatment">The column of the treatment, which has two values.</param>
    /// <param name="treatedValue">The treated one, unless they are 0 and 1 or false and true.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="ArgumentException">A name is blank, or the data are null.</exception>
    /// <exception cref="StudyDataException">A column is absent, missing in some row, or unfit.</exception>
    /// <exception cref="EstimationException">The arms are separated, or the fit does not converge.</exception>
    public FittedPropensity Fit(
        StudyData data, string treatment, string? treatedValue = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        var settings = new StudySettings(Require.Column(treatment))
        {
            Propensity = [this],
            TreatedValue = treatedValue is null ? null : Require.Column(treatedValue),
        };
        RequireUsableRows(data, settings);

        List<StudyWarning> warnings = [];
        Execution execution = Execution.AllCores with { Cancellation = cancellationToken };
        var cohort = new Cohort(data, settings, OutcomeColumns.None, execution, warnings);
        ScoreFit fit = new ScoreSet(cohort, settings.Propensity, []).Propensity[0];
        return new FittedPropensity(this, fit, cohort, fit.Means.AsReadOnly(), warnings);
    }

    // A cohort refuses the same faults, but its remedies are the options of a study.
    private void RequireUsableRows(StudyData data, StudySettings settings)
    {
        IEnumerable<string> needed = settings.ValueColumns.Concat(Formula?.ColumnsThatNeedValues ?? []);
        if (needed.Select(data.GetColumn).FirstOrDefault(column => column.HasMissing) is Column gappy)
        {
            throw data.Fault(
                gappy.Name,
                data.RowsWhere(gappy.IsMissing),
                "is missing",
                "Fill in the values, or leave these rows out with StudyData.Where.");
        }

        Column arms = data.GetColumn(settings.Treatment);
        bool isBinary = arms is NumericColumn numbers && Vectors.IsBinary(numbers.Values);
        if (settings.TreatedValue is null && !isBinary && arms.AsCategories().Levels is [_, _] values)
        {
            throw data.Fault(
                arms.Name,
                [],
                $"holds {Phrases.Names(values)}, not 0 and 1 or true and false",
                "Say which is treated with the argument treatedValue.");
        }
    }
}
