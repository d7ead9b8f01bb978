namespace PropensityMatching;

/// <summary>Makes the rows that a <see cref="TargetTrial"/> reads.</summary>
public static class PeriodExtensions
{
    /// <summary>
    /// Cuts each person's follow-up into periods of one length, with a row for each. Period k is the time after
    /// k × length and up to (k + 1) × length, and its row has the values that are in force at its start.
    /// </summary>
    /// <remarks>
    /// The status becomes 1 in the period of the event, and otherwise 0. With a status called <c>died</c>, the new
    /// column <c>died_censored</c> is 1 in the last period of a person without any event, and with competing events
    /// <c>died_competing</c> is 1 in the period of one. A person who enters within a period starts with the next.
    /// </remarks>
    /// <param name="data">A row for each person, or (start, stop] rows that follow each other without a gap.</param>
    /// <param name="person">The column that says whose row each is.</param>
    /// <param name="followUp">
    /// The time and the status. The starts of (start, stop] rows are its entry. With <see cref="FollowUp.Between"/> and
    /// no entry they are its start, and time runs from the person's first.
    /// </param>
    /// <param name="length">The length of a period, in the unit of the follow-up.</param>
    /// <param name="period">The name of the new column that numbers the periods from 0.</param>
    /// <exception cref="ArgumentException">
    /// The length is not above 0, or the follow-up has censoring weights.
    /// </exception>
    /// <exception cref="StudyDataException">
    /// A time is missing, a person's rows overlap, leave a gap or go on after an event, or a new name is taken.
    /// </exception>
    public static StudyData ToPeriods(
        this StudyData data, string person, FollowUp followUp, double length, string period = "period")
    {
        Require.NotNull(data);
        if (Require.NotNull(followUp).Censoring is not null)
        {
            throw new ArgumentException(
                "A trial weights for loss by WithLoss. Leave out WithCensoring.", nameof(followUp));
        }

        return new PeriodCutter(data, Require.Column(person), followUp, Require.Positive(length))
            .ToTable(Require.Column(period));
    }
}
