namespace PropensityMatching;

/// <summary>What a study does about persons who have several rows, and about rows that look like theirs.</summary>
internal static class PersonRules
{
    private const string OfChangingTreatment =
        "A study compares arms that are fixed at time zero. For a treatment that starts or stops later, emulate a "
        + "trial with TargetTrial, on the rows that ToPeriods makes.";

    /// <summary>The follow-ups that span several rows; null if there are none.</summary>
    /// <exception cref="StudyDataException">A person's rows disagree in what must hold for them all.</exception>
    public static Spells? CheckedSpells(StudyData data, CohortSettings settings, OutcomeColumns outcome)
    {
        if (settings.Persons is not string column)
        {
            return null;
        }

        if (settings.Frequencies is not null)
        {
            throw new InvalidOperationException(
                "WithFrequencyWeights does not go with WithPersons, since a row would stand for several persons. Give "
                + "each person rows of their own.");
        }

        new PersonColumn(data, column).RequireWithin(settings.StatedSurvey?.StructureColumns ?? []);
        if (data.LastFilter is { By: string by, Source: var whole })
        {
            Spells.Of(whole, column, outcome.FollowUp)?.RequireWholeIn(by);
        }

        var spells = Spells.Of(data, column, outcome.FollowUp);
        spells?.RequireConstant(settings.Treatment, OfChangingTreatment);
        spells?.RequireConstant(settings.Survey?.Weight, "A follow-up has one survey weight.");
        spells?.RequireSoundEnds();
        return spells;
    }

    /// <summary>What keeps a row from being matched within its own person; null if no person is in both arms.</summary>
    public static CovariateCaliper? BarOf(Cohort cohort, FollowUp? followUp)
    {
        // Clusters that are plainly follow-ups in pieces are persons too. They bring a warning of their own.
        string? clusters = cohort.Settings.Survey?.Clusters;
        string? column = cohort.Settings.Persons
            ?? (clusters is not null && Spells.AreMadeBy(clusters, cohort.Data, followUp) ? clusters : null);
        if (column is null)
        {
            return null;
        }

        RowGroups persons = new PersonColumn(cohort.Data, column).Number();
        int[] firstArms = new int[persons.Count];
        bool[] isInSeveralArms = new bool[persons.Count];
        for (int row = cohort.Count - 1; row >= 0; row--)
        {
            firstArms[persons.GroupOfRow[row]] = cohort.ArmOf(row);
        }

        for (int row = 0; row < cohort.Count; row++)
        {
            isInSeveralArms[persons.GroupOfRow[row]] |= cohort.ArmOf(row) != firstArms[persons.GroupOfRow[row]];
        }

        // The other rows share a value by arm, so that those with equal scores stay one point.
        double ValueOf(int person, int row) => isInSeveralArms[person] ? person : -1 - cohort.ArmOf(row);
        return isInSeveralArms.Contains(true) ? CovariateCaliper.Apart([.. persons.GroupOfRow.Select(ValueOf)]) : null;
    }

    /// <summary>Warns of rows that are taken as independent and look otherwise.</summary>
    public static void Review(Cohort cohort, OutcomeColumns outcome, List<StudyWarning> warnings)
    {
        CohortSettings settings = cohort.Settings;
        IEnumerable<Formula> formulas = settings.Formulas.Append(outcome.Covariates).OfType<Formula>();
        string[] covariates = [settings.Treatment, .. formulas.SelectMany(formula => formula.Columns)];
        string[] analysed = [.. covariates, .. outcome.Names];

        // Rows that were dropped would make stacked sets unequal.
        if (RepeatedRowChecks.WarnIfStacked(cohort.Given, analysed, warnings)
            || settings.Frequencies is not null
            || settings.Survey is { Clusters: not null } or { ReplicateWeights: [_, ..] }
            || RepeatedRowChecks.WarnOfIds(cohort.Data, analysed, warnings))
        {
            return;
        }

        RepeatedRowChecks.WarnOfCopies(cohort.Data, covariates, outcome.Names, warnings);
    }

    /// <summary>Refuses a sample whose rows were joined otherwise than an outcome needs.</summary>
    public static void RequireSameSpells(Cohort cohort, OutcomeColumns outcome)
    {
        bool serves = cohort.Spells?.Serves(outcome.FollowUp)
            ?? Spells.Of(cohort.Given, cohort.Settings.Persons, outcome.FollowUp) is null;
        if (!serves)
        {
            throw new InvalidOperationException(
                "WithPersons joins a person's (start, stop] rows by the effect's follow-up, and this sample was made "
                + "without it. Pass the data to Fit.");
        }
    }
}
