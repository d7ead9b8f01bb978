namespace PropensityMatching;

/// <summary>Ends all follow-up on a closing date.</summary>
internal static class StudyClosure
{
    /// <summary>The data with every end date filled in and none later, and the status as it stood then.</summary>
    /// <exception cref="StudyDataException">A row starts after that date, or has an event without a date.</exception>
    public static (StudyData Data, StatusCoding Status) Apply(StudyData data, FollowUp followUp, DateOnly date)
    {
        string end = data.GetColumn(followUp.Time).Name;
        double[] starts = data.GetDates(followUp.Origin!, "start of follow-up");
        double[] ends = [.. data.GetDates(end, "end of follow-up")];
        var status = StatusCoding.Read(data, followUp);
        double closing = Days.Of(date.ToDateTime(TimeOnly.MinValue));

        // A time of day on the closing date is still within the study.
        bool IsLater(double day) => day >= closing + 1;

        void Refuse(string column, Func<int, bool> isAtFault, string problem, string remedy)
        {
            if (data.RowsWhere(isAtFault).Any())
            {
                string leave = "leave these rows out with StudyData.Where.";
                throw data.Fault(data.GetColumn(column).Name, data.RowsWhere(isAtFault), problem, $"{remedy} {leave}");
            }
        }

        Refuse(
            followUp.Origin!,
            row => IsLater(starts[row]),
            $"is after the closing date, {followUp.ClosingText},",
            "Correct that date, or");
        Refuse(
            end,
            row => double.IsNaN(ends[row]) && !status.IsCensored(row),
            "is missing after an event",
            "The closing date stands in only for censored rows. Fill in the dates, or");

        foreach (int row in data.RowsWhere(row => double.IsNaN(ends[row]) || IsLater(ends[row])))
        {
            ends[row] = Math.Max(closing, starts[row]);
            status.IsEvent[row] = false;
            status.IsCompeting?[row] = false;
        }

        return (data.With(new NumericColumn(end, ends, kind: NumberKind.Date)), status);
    }
}
