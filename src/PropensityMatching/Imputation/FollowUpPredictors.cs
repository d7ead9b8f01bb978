namespace PropensityMatching;

/// <summary>
/// How a time to an event predicts a covariate: under proportional hazards, nearly linearly in the status and in the
/// Nelson–Aalen cumulative hazard over the row's follow-up (White and Royston 2009). Competing events add their own.
/// </summary>
internal static class FollowUpPredictors
{
    /// <exception cref="StudyDataException">The follow-up has a gap or a fault.</exception>
    public static (string Label, double[] Values)[] Of(StudyData data, FollowUp definition)
    {
        if (definition.Columns.Select(data.GetColumn).FirstOrDefault(column => column.HasMissing) is Column gappy)
        {
            throw data.Fault(
                gappy.Name,
                data.RowsWhere(gappy.IsMissing),
                "is missing",
                new GapPattern(data, [], definition)
                    .RemedyFor(gappy, "Follow-up is not imputed. Leave these rows out with StudyData.Where."));
        }

        FollowUpData followUp = FollowUpReader.Read(data, definition);
        var table = new RiskTable(followUp, [.. Enumerable.Range(0, data.RowCount)]);
        table.Fill(Vectors.Filled(data.RowCount, 1));

        (string, double[])[] OfCause(bool[] endsInIt, double[] events) =>
        [
            (Wording.Quote(definition.Status), Array.ConvertAll(endsInIt, ends => ends ? 1.0 : 0)),
            ($"the cumulative hazard at {Wording.Quote(definition.Time)}", CumulativeHazards(table, events)),
        ];

        return
        [
            .. OfCause(followUp.Grid.IsEvent, table.Events),
            .. followUp.IsCompeting is bool[] isCompeting ? OfCause(isCompeting, table.Competing) : [],
        ];
    }

    // H(exit) − H(entry) for each row.
    private static double[] CumulativeHazards(RiskTable table, double[] events)
    {
        double[] through = new double[table.Count + 1];
        for (int time = 0; time < table.Count; time++)
        {
            through[time + 1] = through[time] + (events[time] / table.AtRisk[time]);
        }

        EventTimes grid = table.FollowUp.Grid;
        return Array.ConvertAll(table.Rows, row => through[grid.Exits[row]] - through[grid.EntryOf(row)]);
    }
}
