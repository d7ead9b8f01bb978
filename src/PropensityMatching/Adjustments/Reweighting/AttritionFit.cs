namespace PropensityMatching;

/// <summary>
/// The step that weights for lost outcomes. A logistic model gives each row's chance π of having one, and with R = 1
/// for the rows that do, the factor is R / π.
/// </summary>
internal sealed class AttritionFit(FittedSample before, ModelDesign design, AttritionFit? full)
    : ReweightingStep(before, full)
{
    private readonly BinaryRegression _model = new(design.Regressors, BinaryFamily.Logistic, before.Sample.Execution);
    private readonly double[] _hasOutcome = before.Cohort.HasOutcome!;
    private readonly double[] _logits = Arrays.Zeroed<double>(before.Cohort.Count);
    private readonly double[] _chances = Arrays.Zeroed<double>(before.Cohort.Count);
    private readonly BinaryRegression? _start = full?._model;
    private EstimatingEquations? _equations;

    public override ReweightingStep For(FittedSample replica) => new AttritionFit(replica, design, this);

    public override void Review(List<StudyWarning> warnings)
    {
        design.WarnOfAliased(_model.IsAliased, "attrition model", warnings);

        // Rows that are sure to have an outcome do no harm, unlike those that are sure to lack one.
        int unrepresented = _chances.Count(chance => chance < 0.5 && Separation.IsCertain(chance));
        if (unrepresented > 0)
        {
            warnings.Add(
                WarningCode.PartialSeparation,
                $"In the attrition model, {Phrases.Names(design.NamesWhere(_model.Diverges))} gives "
                    + $"{Phrases.Count(unrepresented, "row", "rows")} no chance of an outcome, so no other row stands "
                    + "for them. Merge rare levels, or leave those rows out.");
        }
    }

    protected override void FitFactors()
    {
        double[] rowWeights = Before.Sample.RowWeights;
        if (LosesWeight(rowWeights))
        {
            _model.Fit(_hasOutcome, rowWeights, _start);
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
    }

    protected override void AddTerms(Derivatives derivatives, double[] byFactor)
    {
        // d(R / π) / dη = −(R / π)(1 − π).
        for (int row = 0; row < byFactor.Length; row++)
        {
            byFactor[row] *= -Factors[row] * (1 - _chances[row]);
        }

        _equations ??= LogisticEquations.Of(
            _model, _hasOutcome, _chances, Before.Sample.RowWeights, Before.Sample.Execution);
        derivatives.AddEstimationTerms(_equations, byFactor);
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
}
