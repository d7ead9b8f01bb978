namespace PropensityMatching;

/// <summary>
/// The columns of a regression on treatment W and covariates. Regressor 1 is W, and the next ones are W times each
/// modifier, so that treatment adds τ = β₁ + Σ βⱼ₊₁ × modifier j to a row's linear predictor.
/// </summary>
internal sealed class OutcomeDesign
{
    private const int Treatment = 1;

    private readonly DesignColumn[] _modifiers;

    // For W and each of its products, the combination of fitted coefficients that is its own.
    private readonly double[][] _units;

    public OutcomeDesign(Regressors regressors, DesignColumn[] modifiers)
    {
        Regressors = regressors;
        _modifiers = modifiers;
        _units = [.. Enumerable.Range(Treatment, 1 + modifiers.Length).Select(regressors.ToOriginalUnits)];
    }

    public Regressors Regressors { get; }

    /// <summary>The named columns; null for a regression on the propensity score.</summary>
    public ModelDesign? Named { get; private init; }

    public bool IsLogistic { get; private init; }

    /// <summary>For a design whose first column is the treatment, without interactions.</summary>
    public static OutcomeDesign Of(ModelDesign design) => new(design.Regressors, []) { Named = design };

    /// <exception cref="EstimationException">The data cannot tell the treatment's effect from the others.</exception>
    public static OutcomeDesign Of(Analysis analysis, OutcomeRegressionAdjustment adjustment)
    {
        Cohort cohort = analysis.Cohort;
        (Formula covariates, Formula modifying) = adjustment.SplitBy(cohort.Settings.Treatment);
        ModelDesign design = analysis.OnTreatmentAnd(covariates);
        DesignColumn[] modifiers = modifying.Terms.Count == 0 ? [] : cohort.DesignOf(modifying).AllColumns;
        if (modifiers.Length > 0)
        {
            DesignColumn treatment = design.AllColumns[0];
            design = cohort.DesignOf(covariates).With([treatment, .. modifiers.Select(treatment.Times)]);
        }

        var outcome = new OutcomeDesign(design.Regressors, modifiers)
        {
            Named = design,
            IsLogistic = adjustment.IsLogistic,
        };
        if (modifiers.Length > 0)
        {
            outcome.RequireEstimable(analysis.Sample, design);
        }

        return outcome;
    }

    /// <summary>Writes each row's τ. It is NaN if the fit had only one arm.</summary>
    public void WriteEffects(double[] coefficients, Cholesky information, double[] effects)
    {
        Array.Fill(effects, information.IsSkipped(Treatment) ? double.NaN : Vectors.Dot(_units[0], coefficients));
        for (int modifier = 0; modifier < _modifiers.Length; modifier++)
        {
            _modifiers[modifier].AddTo(effects, Vectors.Dot(_units[modifier + 1], coefficients));
        }
    }

    /// <summary>The derivative of Σ loading × τ in the fitted coefficients.</summary>
    public double[] GradientOfEffects(double[] loadings)
    {
        double[] gradient = new double[Regressors.ColumnCount];
        foreach ((double total, double[] units) in TotalsOfModifiers(loadings).Zip(_units))
        {
            Vectors.AddMultiple(gradient, total, units, gradient);
        }

        return gradient;
    }

    private static double Total(DesignColumn column, double[] loadings) =>
        column.IsSparse
            ? column.Entries().Sum(entry => entry.Value * loadings[entry.Row])
            : Vectors.Dot(column.Dense, loadings);

    private double[] TotalsOfModifiers(double[] loadings) =>
        [Vectors.Sum(loadings), .. _modifiers.Select(modifier => Total(modifier, loadings))];

    // A level that one arm lacks makes a column collinear, and dropping it would invent that level's effect. Least
    // squares estimates a total of τ by a weighted sum of the outcomes, which is unbiased only if those weights give
    // the wanted total in every column, the dropped ones included.
    private void RequireEstimable(SampleWeights sample, ModelDesign design)
    {
        const double Rounding = 1e-6;
        var fit = new LeastSquares(Regressors, sample.Execution);
        double[] moved = Arrays.Uninitialized<double>(sample.Cohort.Count);
        double[] implied = Arrays.Uninitialized<double>(sample.Cohort.Count);
        fit.Fit(sample.Cohort.Arms[Cohort.Treated], sample.Weights, implied);
        foreach (int arm in Enumerable.Range(0, 2).Where(sample.Settings.Imputes))
        {
            Vectors.Multiply(sample.TargetWeights, sample.Cohort.Arms[1 - arm], moved);
            double[] wanted = TotalsOfModifiers(moved);
            double[] direction = GradientOfEffects(moved);
            fit.Gram.Solve(direction);
            fit.Rows.Predict(direction, implied);
            Vectors.Multiply(implied, sample.Weights, implied);

            bool IsMissed(int regressor)
            {
                DesignColumn column = design.AllColumns[regressor - 1];
                double size = column.Entries().Sum(entry => Math.Abs(entry.Value * implied[entry.Row]));
                double gap = Total(column, implied) - wanted.ElementAtOrDefault(regressor - Treatment);
                double scale = Math.Max(size, column.Entries().Sum(entry => Math.Abs(entry.Value * moved[entry.Row])));
                return Math.Abs(gap) > Rounding * scale + (1e-12 * wanted[0]);
            }

            if (design.NamesWhere(regressor => fit.Gram.IsSkipped(regressor) && IsMissed(regressor)) is [_, ..] names)
            {
                throw new EstimationException(
                    $"The {Cohort.NameOf(arm)} rows say nothing of {Phrases.Names(names)}, so the outcome regression "
                        + "cannot predict that arm for the whole target population. Merge rare levels, leave those "
                        + "rows out, or take out that interaction with the treatment.");
            }
        }
    }
}
