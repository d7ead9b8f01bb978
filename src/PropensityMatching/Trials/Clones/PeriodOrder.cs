using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// A trial's rows in order of cluster, person and period, with each person's periods consecutive. Data that come in
/// that order are not copied.
/// </summary>
/// <param name="Data">The rows in order, which errors still call by their numbers as given.</param>
/// <param name="PersonStarts">Each person's first row, and lastly the number of rows.</param>
/// <param name="UnitStarts">The first person of each cluster, or each person; and lastly the number of persons.</param>
internal sealed record PeriodOrder(StudyData Data, int[] PersonStarts, int[] UnitStarts)
{
    public static PeriodOrder Of(StudyData data, TrialSettings trial)
    {
        var persons = new PersonColumn(data, trial.Person);
        double[] periods = data.GetNumbers(trial.Period, "period");
        if (trial.Clusters is null && StartsIfInOrder(persons.Column, periods) is int[] starts)
        {
            return new PeriodOrder(data, starts, [.. Enumerable.Range(0, starts.Length)]);
        }

        persons.Refuse(
            trial.Period,
            row => !double.IsInteger(periods[row]),
            "is not a whole number",
            "Number the periods, or make them from times with ToPeriods.");
        RowGroups numbered = persons.Number();
        int[] unitStarts = [.. Enumerable.Range(0, numbered.Count + 1)];
        if (trial.Clusters is string column)
        {
            int[] clusters = persons.LevelsOf(column, numbered, "Give each person one cluster, such as the first.");
            (numbered, unitStarts) = ByCluster(numbered, clusters);
        }

        var rows = PersonRows.Of(numbered, periods);
        RequireConsecutive(rows, periods, persons, trial.Period);
        bool isInOrder = rows.Order.SequenceEqual(Enumerable.Range(0, data.RowCount));
        return new PeriodOrder(isInOrder ? data : data.Take(rows.Order), rows.Starts, unitStarts);
    }

    private static int[]? StartsIfInOrder(Column persons, double[] periods) =>
        persons switch
        {
            NumericColumn { HasSpelling: false } numbers => StartsIfInOrder(numbers.Values, periods),
            _ => StartsIfInOrder(persons.AsCategories().Codes, periods),
        };

    [MethodImpl(Lanes.Hot)]
    private static int[]? StartsIfInOrder<T>(T[] ids, double[] periods)
        where T : System.Numerics.INumber<T>
    {
        List<int> starts = [];
        for (int row = 0; row < ids.Length; row++)
        {
            if (row == 0 || ids[row] > ids[row - 1])
            {
                starts.Add(row);
                if (!double.IsInteger(periods[row]))
                {
                    return null;
                }
            }
            else if (ids[row] != ids[row - 1] || periods[row] - periods[row - 1] != 1)
            {
                return null;
            }
        }

        return [.. starts, ids.Length];
    }

    // Renumbers the persons, so that those of a cluster follow each other.
    private static (RowGroups Persons, int[] UnitStarts) ByCluster(RowGroups persons, int[] clusters)
    {
        double[] numbers = [.. Enumerable.Range(0, persons.Count).Select(person => (double)person)];
        var members = PersonRows.Of(new RowGroups(clusters, clusters.Max() + 1), numbers);
        int[] places = new int[persons.Count];
        for (int place = 0; place < places.Length; place++)
        {
            places[members.Order[place]] = place;
        }

        int[] renumbered = Array.ConvertAll(persons.GroupOfRow, person => places[person]);
        return (persons with { GroupOfRow = renumbered }, members.Starts);
    }

    private static void RequireConsecutive(PersonRows rows, double[] periods, PersonColumn persons, string column)
    {
        List<int> repeats = [];
        List<int> jumps = [];
        for (int person = 0; person < rows.Count; person++)
        {
            ReadOnlySpan<int> own = rows[person];
            for (int place = 1; place < own.Length; place++)
            {
                double step = periods[own[place]] - periods[own[place - 1]];
                if (step != 1)
                {
                    (step == 0 ? repeats : jumps).Add(own[place]);
                }
            }
        }

        if (repeats.Count > 0)
        {
            throw persons.Fault(column, repeats, "repeats a period", "Keep one row for each person and period.");
        }

        if (jumps.Count > 0)
        {
            throw persons.Fault(
                column,
                jumps,
                "skips a period",
                "Give each person a row for every period from the first to the last, or end follow-up before the gap. "
                + "To keep rows from starting a trial, use WithEligibility and not Where.");
        }
    }
}
