namespace PropensityMatching;

/// <summary>The warnings that rows which are taken as independent are not.</summary>
internal static class RepeatedRowChecks
{
    // The tests hold for any choice of columns, and a few tell most people apart.
    private const int MostCovariates = 6;
    private const int FewestIds = 10;
    private const double LeastShareOfRepeats = 0.02;

    private const string Remedy =
        "Rows are taken as independent, so the interval may be too short. If they are copies, keep one of each. If a "
        + "person has several, call WithPersons. If they are stacked imputations, split them and call FitImputed.";

    private static readonly string[] NamesOfPersons =
    [
        "id", "pid", "ptid", "patid", "patientid", "patient", "subject", "subjectid", "subjid", "usubjid", "person",
        "personid", "participant", "participantid", "seqn", "mrn", "eid", "enrolid", "beneid",
    ];

    private static readonly string[] NamesOfImputations = ["imp", "imputation", "mim", "mj"];

    /// <summary>Warns of completed data sets in one table, which no statement of persons or clusters mends.</summary>
    public static bool WarnIfStacked(StudyData data, IEnumerable<string> analysed, List<StudyWarning> warnings)
    {
        foreach (Column column in Named(data, NamesOfImputations, except: analysed))
        {
            int[] sizes = column.AsCategories().CountLevels();
            if (sizes.Length > 1 && sizes[0] >= FewestIds && Array.TrueForAll(sizes, size => size == sizes[0]))
            {
                warnings.Add(
                    WarningCode.RepeatedRows,
                    $"Column {Wording.Quote(column.Name)} parts the rows into {Phrases.Count(sizes.Length)} sets of "
                    + "one size, as in stacked imputations. Analysed as one table, they give too short an interval. "
                    + "Take each completed set with StudyData.Where, and pass them all to FitImputed.");
                return true;
            }
        }

        return false;
    }

    /// <summary>Warns of a column that is named like a person's id and has repeats.</summary>
    public static bool WarnOfIds(StudyData data, IEnumerable<string> analysed, List<StudyWarning> warnings)
    {
        foreach (Column column in Named(data, NamesOfPersons, except: analysed).Where(column => !column.HasMissing))
        {
            using var copies = new RowCopies(data.RowCount);
            int[] counts = copies.With(column).Counts();
            if (counts.Length >= FewestIds && counts.Length < (1 - LeastShareOfRepeats) * counts.Sum())
            {
                warnings.Add(
                    WarningCode.RepeatedRows,
                    $"Column {Wording.Quote(column.Name)} looks like a person's id, and its values repeat. {Remedy}");
                return true;
            }
        }

        return false;
    }

    /// <summary>Warns of more rows that agree with each other than chance allows.</summary>
    public static void WarnOfCopies(
        StudyData data, IEnumerable<string> covariates, IEnumerable<string> outcomes, List<StudyWarning> warnings)
    {
        using var copies = new RowCopies(data.RowCount);
        List<string> compared = [];
        int[] CountsWith(IEnumerable<string> names)
        {
            foreach (Column column in names.Select(data.GetColumn).Where(column => column is not CodesColumn))
            {
                copies.With(column);
                compared.Add(column.Name);
            }

            return copies.Counts();
        }

        int? times = RowCopies.TooCommon(CountsWith(covariates.Distinct().Take(MostCovariates)));
        if (times is null)
        {
            int[] counts = CountsWith(outcomes);
            times = RowCopies.CommonFactor(counts) ?? RowCopies.TooCommon(counts);
        }

        if (times is int size)
        {
            warnings.Add(
                WarningCode.RepeatedRows,
                $"Rows that agree in {Phrases.Names(compared)} come in sets of {Phrases.Count(size)} far more often "
                + $"than by chance. {Remedy}");
        }
    }

    private static IEnumerable<Column> Named(StudyData data, string[] names, IEnumerable<string> except) =>
        data.Slots
            .Where(slot => names.Contains(string.Concat(slot.Name.Where(char.IsLetterOrDigit)).ToLowerInvariant()))
            .Select(slot => slot.Content.Value)
            .Where(column => column is not CodesColumn)
            .Except(except.Select(data.GetColumn));
}
