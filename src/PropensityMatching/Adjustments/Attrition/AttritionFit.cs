namespace PropensityMatching;

/// <summary>
/// The step that weights for lost outcomes. A logistic model gives each row's chance π of having one, and with R = 1
/// for the rows that do, an adjusted weight v becomes vR / π. The target population stays that of all rows.
/// </summary>
internal sealed class AttritionFit : IFittedStep
{
    private readonly AttritionFit? _full;
    private readonly ModelDesign _design;
    private readonly BinaryRegression _model;
    private readonly double[] _hasOutcome;
    private readonly double[] _logits;
    private readonly double[] _chances;
    private EstimatingEquations? _equations;

    /// <param name="before">The adjusted sample with all its rows: the full one, or a replica.</param>
    /// <param name="full">For a replica, the fit to the full sample, from which it starts.</param>
    public AttritionFit(FittedSample before, AttritionFit? full)
    {
        Cohort cohort = before.Cohort;
        _full = full;
        _design = full?._design ?? cohort.DesignOf(before.Settings.Attrition!);
        _model = new BinaryRegression(_design.Regressors, BinaryFamily.Logistic, before.Sample.Execution);
        _hasOutcome = cohort.HasOutcome!;
        _logits = Arrays.Zeroed<double>(cohort.Count);
        _chances = Arrays.Zeroed<double>(cohort.Count);
        Factors = Arrays.Zeroed<double>(cohort.Count);
        Before = before;
        After = before.After(this, before.Sample.WithSameTarget(full?.After.Sample));
    }

    public FittedSample Before { get; }

    /// <summary>The sample in which the rows with an outcome stand for all. Effects read this one.</summary>
    public FittedSample After { get; }

    /// <summary>Each row's R / π.</summary>
    public double[] Factors { get; }

    /// <summary>
    /// The full sample after attrition, or as it is if the study states none or no outcome is missing.
    /// </summary>
    public static FittedSample Apply(FittedSample before, List<StudyWarning> warnings)
    {
        if (before.Cohort.HasOutcome is not null)
        {
            var attrition = new AttritionFit(before, full: null);
            attrition.Fit();
            attrition.Review(warnings);
            return attrition.After;
        }

        if (before.Settings.Attrition is not null)
        {
            warnings.Add(WarningCode.UnusedModel, "No outcome is missing, so the attrition model was not fitted.");
        }

        return before;
    }

    /// <summary>
    /// Fits the model under the present row weights, and rewrites the weights of <see cref="After"/>.
    /// </summary>
    public void Fit()
    {
        double[] rowWeights = Before.Sample.RowWeights;
        if (LosesWeight(rowWeights))
        {
            _model.Fit(_hasOutcome, rowWeights, _full?._model);
            _model.Predict(_logits, _chances);
        }
        else
        {
            Array.Fill(_chances, 1);
        }

        for (int row = 0; row < Factors.Length; row++)
        {
            Factors[row] = _hasOutcome[row] == 0 ? 0 : 1 / _chances[row];
        }

        Vectors.Multiply(rowWeights, Factors, After.Sample.RowWeights);
        Vectors.Multiply(Before.Sample.Weights, Factors, After.Sample.Weights);
    }

    /// <summary>How an estimate moves with the factors, given how it moves with the weights after attrition.</summary>
    public Dependence ThroughFactors(double[] byWeightAfter)
    {
        double[] byFactor = Arrays.Uninitialized<double>(Factors.Length);
        Vectors.Multiply(byWeightAfter, Before.Sample.Weights, byFactor);
        return new Dependence(Factors, byFactor);
    }

    public void Differentiate(Derivatives derivatives)
    {
        // An effect's own steps may read the weights too.
        if (derivatives.In(After.Sample.Weights) is double[] byWeight)
        {
            derivatives.Add(Factors, ThroughFactors(byWeight).Derivatives);
            Vectors.Multiply(byWeight, Factors, byWeight);
            derivatives.Add(Before.Sample.Weights, byWeight);
        }

        // d(R / π) / dη = −(R / π)(1 − π).
        double[] byLogit = derivatives.In(Factors)!;
        for (int row = 0; row < byLogit.Length; row++)
        {
            byLogit[row] *= -Factors[row] * (1 - _chances[row]);
        }

        derivatives.AddEstimationTerms(_equations ??= Equations(), byLogit);
    }

    private void Review(List<StudyWarning> warnings)
    {
        _design.WarnOfAliased(_model.IsAliased, "attrition model", warnings);

        // Rows that are sure to have an outcome do no harm, unlike those that are sure to lack one.
        int unrepresented = _chances.Count(chance => chance < 0.5 && Separation.IsCertain(chance));
        if (unrepresented > 0)
        {
            warnings.Add(
                WarningCode.PartialSeparation,
                $"In the attrition model, {Phrases.Names(_design.NamesWhere(_model.Diverges))} gives "
                    + $"{Phrases.Count(unrepresented, "row", "rows")} no chance of an outcome, so no other row stands "
                    + "for them. Merge rare levels, or leave those rows out.");
        }
    }

    // A replicate may draw none of the few rows that were lost.
    private bool LosesWeight(double[] rowWeights)
    {
        for (int row = 0; row < rowWeights.Length; row++)
        {
            if (_hasOutcome[row] == 0 && rowWeights[row] != 0)
            {
                return true;
            }
        }

        return false;
    }

    private EstimatingEquations Equations() => LogisticEquations.Of(
        _model, _hasOutcome, _chances, Before.Sample.RowWeights, Before.Sample.Execution);
}
