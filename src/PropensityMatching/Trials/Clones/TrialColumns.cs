namespace PropensityMatching;

/// <summary>Reads the columns of a trial, and refuses their faults by the person's name.</summary>
internal sealed class TrialColumns(StudyData data, TrialSettings trial)
{
    private readonly PersonColumn _persons = new(data, trial.Person);

    /// <summary>The checks that need no order of the rows.</summary>
    public static void Check(
        StudyData data,
        TrialAdjustment emulation,
        Execution execution,
        List<StudyWarning> warnings)
    {
        if (data.RowCount == 0)
        {
            throw new StudyDataException("The data has no rows.");
        }

        TrialSettings trial = emulation.Trial;
        Formula[] formulas = trial.Formulas();
        foreach (Formula formula in formulas)
        {
            bool isOfLoss = ReferenceEquals(formula, trial.Loss);
            RefuseAsCovariates(data, formula, isOfLoss ? emulation.Endings : [trial.Treatment, .. emulation.Endings]);
        }

        string?[] flags = [trial.Treatment, trial.Eligibility, trial.Clusters, .. emulation.Endings];
        string[] covariates = [.. formulas.SelectMany(formula => formula.ColumnsThatNeedValues).Distinct()];
        string[] needed = [trial.Period, .. flags.OfType<string>(), .. covariates];

        // Each column keeps what it finds, so the passes over them can run side by side.
        execution.ForRows(data.RowCount).For(needed.Length, (index, _) => Survey(data, needed[index], covariates));
        new PersonColumn(data, trial.Person).RequireValues(
            needed,
            "A trial needs a value in every period. Carry the last one forward, or end the person's follow-up there.");
        ColumnReview.Run(data, [trial.Period], formulas, warnings);
        RequireWholePersons(data, trial);
    }

    public double[] Treatment()
    {
        Column column = data.GetColumn(trial.Treatment);
        if (column is not NumericColumn numbers || !Vectors.IsBinary(numbers.Values))
        {
            CategoricalColumn levels = column.AsCategories();
            int[] counts = levels.CountLevels();
            int[] commonest = [.. Enumerable.Range(0, counts.Length).OrderByDescending(level => counts[level]).Take(2)];
            _persons.Refuse(
                column.Name,
                row => Array.IndexOf(commonest, levels.Codes[row]) < 0,
                $"is neither {string.Join(" nor ", commonest.Select(level => Wording.Quote(levels.Levels[level])))}",
                "A trial's treatment has two values. Recode it with StudyData.WithColumn.");
        }

        return TreatmentCoding.Read(data, trial.Treatment, trial.TreatedValue).Indicator;
    }

    /// <summary>A column of 0 and 1; null if none is named.</summary>
    public double[]? Flags(string? column, string role)
    {
        double[]? values = column is null ? null : data.GetNumbers(column, role);
        if (values is not null && !Vectors.IsBinary(values))
        {
            _persons.Refuse(
                column!,
                row => values[row] is not (0 or 1),
                "is neither 0 nor 1",
                $"Code the {role} as 0 and 1, or as false and true. A competing event has a column of its own, in "
                + "WithCompetingEvents.");
        }

        return values;
    }

    /// <summary>1 where a strategy's condition holds, and otherwise 0; null if it has none.</summary>
    public double[]? Condition(Strategy strategy)
    {
        double[]? values = strategy.ConditionAsFormula?.Build(data).Columns.Single();
        return values is null || Vectors.IsBinary(values)
            ? values
            : throw new StudyDataException(
                $"The condition {Wording.Quote(strategy.Condition!)} is a number, and not true or false. Compare it "
                + "with a value, as in \"ldl > 4\".");
    }

    /// <summary>The error for rows that follow an event or a loss, or have both kinds of event.</summary>
    public StudyDataException FaultInEndings(Marks[] marks, int[] personStarts, string outcome)
    {
        (string? Column, Marks Mark)[] endings =
            [(outcome, Marks.Event), (trial.Competing, Marks.Competing), (trial.Lost, Marks.Lost)];
        foreach ((string? column, Marks mark) in endings)
        {
            bool IsEarly(int row) => (marks[row] & mark) != 0 && Array.BinarySearch(personStarts, row + 1) < 0;
            if (data.RowsWhere(IsEarly).ToArray() is [_, ..] early)
            {
                return _persons.Fault(
                    column!,
                    early,
                    "is 1 before the last period",
                    "Follow-up ends with the first event or loss. Mark only that period, and leave out the later "
                    + "rows.");
            }
        }

        return _persons.Fault(
            trial.Competing!,
            data.RowsWhere(row => (marks[row] & Marks.AnyEvent) == Marks.AnyEvent),
            $"is 1 together with {Wording.Quote(outcome)}",
            "Mark only the one that came first.");
    }

    private static void Survey(StudyData data, string name, string[] covariates)
    {
        Column column = data.GetColumn(name);
        if (!column.HasMissing && covariates.Contains(name))
        {
            _ = (column as NumericColumn)?.SuspectNines;
        }
    }

    private static void RefuseAsCovariates(StudyData data, Formula formula, string[] later)
    {
        if (later.Select(data.GetColumn).Intersect(formula.Columns.Select(data.GetColumn)).FirstOrDefault() is { } used)
        {
            throw new StudyDataException(
                $"Column {Wording.Quote(used.Name)} is not yet known where {Wording.Quote(formula.Text)} applies: in "
                + "a period the covariates come first, then the treatment, the event and the loss. Take it out.",
                used.Name);
        }
    }

    // A level that holds some of a person's rows would select on what happened after time zero.
    private static void RequireWholePersons(StudyData data, TrialSettings trial)
    {
        if (data.LastFilter is { By: string by, Source: var whole })
        {
            var persons = new PersonColumn(whole, trial.Person);
            persons.LevelsOf(by, persons.Number(), "A trial's subgroups hold whole persons. Use the first value.");
        }
    }
}
