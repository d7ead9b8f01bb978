namespace PropensityMatching;

/// <summary>
/// One fit of a <see cref="CoxModel"/>: the solver, with what is needed to read it in the user's terms.
/// </summary>
internal sealed class CoxFit
{
    public CoxFit(CoxModel model, StudyData data, CancellationToken cancellation)
    {
        Model = model;
        Rows = new PartRows(data, model.Settings, model.Formula, cancellation);
        RefuseOutcomeAsCovariate();
        RequireIndependentEvents();
        Design = new ModelDesign(model.Formula.Build(Rows.Data), Rows.Execution);
        Strata = Rows.Groups is CategoricalColumn strata
            ? new StratifiedTimes(Rows.FollowUp.Grid, new RowGroups(strata.Codes, strata.Levels.Length))
            : null;
        Solver =
            new CoxRegression(Design.Regressors, Strata?.Grid ?? Rows.FollowUp.Grid, model.Ties, Rows.Execution);
        Solver.Fit(Rows.Weights, Vectors.Filled(Rows.Count, 1));
        Solver.Review(Design, "Cox model", Rows.Warnings);
        Units = [.. Enumerable.Range(1, Design.Names.Length).Select(Design.Regressors.ToOriginalUnits)];
        Estimates = Array.ConvertAll(Units, units => Vectors.Dot(units, Solver.Coefficients));
    }

    public CoxModel Model { get; }

    public PartRows Rows { get; }

    public ModelDesign Design { get; }

    public StratifiedTimes? Strata { get; }

    public CoxRegression Solver { get; }

    /// <summary>For each column, the combination of the solver's coefficients that is its own.</summary>
    public double[][] Units { get; }

    /// <summary>The coefficients in the columns' own units, with zero for a dropped column.</summary>
    public double[] Estimates { get; }

    public bool IsDropped(int column) => Solver.IsAliased(column + 1);

    /// <summary>The covariance of <see cref="Estimates"/>, with NaN for a dropped or infinite one.</summary>
    public double[][] Covariance()
    {
        double[][] covariance = Model.IsRobust
            ? Rows.Covariance(Units.Select(units => CoxResiduals.ForInfluenceOn(Solver, units).Score()))
            : [.. Units.Select(Solved).Select(solved => Array.ConvertAll(Units, units => Vectors.Dot(units, solved)))];
        bool HasNoError(int column) => IsDropped(column) || Solver.Diverges(column + 1);
        foreach (int column in Enumerable.Range(0, Units.Length).Where(HasNoError))
        {
            Array.Fill(covariance[column], double.NaN);
            Array.ForEach(covariance, row => row[column] = double.NaN);
        }

        return covariance;
    }

    /// <summary>The inverse of the information times a vector.</summary>
    public double[] Solved(double[] vector)
    {
        double[] solved = [.. vector];
        Solver.Information.Solve(solved);
        return solved;
    }

    // The information is the variance only if the rows of a person add up to one follow-up with at most one event.
    private void RequireIndependentEvents()
    {
        if (Model.IsRobust || Rows.Persons is not RowGroups persons)
        {
            return;
        }

        FollowUpData followUp = Rows.FollowUp;
        var rows = PersonRows.Of(persons, followUp.Times);
        List<int> dependent = [];
        for (int person = 0; person < rows.Count; person++)
        {
            ReadOnlySpan<int> own = rows[person];
            for (int place = 1; place < own.Length; place++)
            {
                bool overlaps =
                    followUp.Tolerance.IsAfter(followUp.Times[own[place - 1]], followUp.EntryTimeOf(own[place]));
                if (overlaps || followUp.Grid.IsEvent[own[place - 1]])
                {
                    dependent.Add(own[place]);
                }
            }
        }

        if (dependent.Count > 0)
        {
            throw new PersonColumn(Rows.Data, Model.Settings.Persons!).Fault(
                followUp.Definition.Time,
                dependent.Order(),
                "overlaps another row or follows an event",
                "Model-based errors do not allow for that. Leave out WithModelBasedErrors.");
        }
    }

    private void RefuseOutcomeAsCovariate()
    {
        FollowUp followUp = Model.Settings.FollowUp;
        Column[] outcome = [Rows.Data.GetColumn(followUp.Time), Rows.Data.GetColumn(followUp.Status)];
        if (Model.Formula.Columns.Select(Rows.Data.GetColumn).FirstOrDefault(outcome.Contains) is Column column)
        {
            throw new StudyDataException(
                $"Column '{column.Name}' is the outcome, and cannot also be a covariate. Take it out of the formula.",
                column.Name);
        }
    }
}
