namespace PropensityMatching;

/// <summary>The rows that attrition left without an outcome. They stay in the cohort, for the score's sake.</summary>
internal static class LostOutcomes
{
    /// <summary>1 for each row that has every column of the outcome, else 0; null if none lacks one.</summary>
    public static double[]? HasOutcome(StudyData data, string[] outcome)
    {
        Column[] incomplete = [.. outcome.Select(data.GetColumn).Where(column => column.HasMissing)];
        bool IsLost(int row) => Array.Exists(incomplete, column => column.IsMissing(row));

        return incomplete.Length == 0
            ? null
            : [.. Enumerable.Range(0, data.RowCount).Select(row => IsLost(row) ? 0.0 : 1)];
    }

    /// <summary>
    /// The data with each lost outcome replaced by an observed one of the same arm, so that sums over all rows stay
    /// finite. Whatever reads the outcome gives those rows no weight.
    /// </summary>
    /// <exception cref="StudyDataException">An arm has no outcome at all.</exception>
    public static StudyData WithPlaceholders(StudyData data, string[] outcome, double[] hasOutcome, bool[] isTreated)
    {
        int FirstObserved(int arm) =>
            data.RowsWhere(row => hasOutcome[row] == 1 && isTreated[row] == (arm == Cohort.Treated)).FirstOrDefault(-1);

        int[] standIns = [FirstObserved(Cohort.Control), FirstObserved(Cohort.Treated)];
        if (Array.IndexOf(standIns, -1) is int empty and >= 0)
        {
            throw data.Fault(
                data.GetColumn(outcome[0]).Name,
                [],
                $"is missing in every {Cohort.NameOf(empty)} row",
                "Weighting for attrition needs outcomes in both arms.");
        }

        int StandIn(int row) => standIns[isTreated[row] ? Cohort.Treated : Cohort.Control];
        int[] sources = [.. hasOutcome.Select((has, row) => has == 1 ? row : StandIn(row))];
        return outcome.Aggregate(data, (filled, name) => filled.With(data.GetColumn(name).Take(sources)));
    }
}
