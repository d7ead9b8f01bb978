namespace PropensityMatching;

/// <summary>Warns of follow-up that can be read, and may not mean what it seems to.</summary>
internal static class FollowUpDoubts
{
    // Times this many times the last event's, and as far from all the others, are no part of the same study.
    private const double FarMultiple = 8;
    private const int FewestEventTimes = 10;

    public static void Review(StudyData data, FollowUpData followUp, List<StudyWarning> warnings)
    {
        FollowUp definition = followUp.Definition;
        if (definition.Events is [])
        {
            OfDefaultEvent(data.GetColumn(definition.Status).Name, followUp.EventValue, warnings);
        }

        // Dates are reviewed as columns.
        if (definition.Origin is null && followUp.Grid.Count >= FewestEventTimes)
        {
            OfFarTimes(data.GetColumn(definition.Time), followUp, warnings);
        }
    }

    // In CDISC's time-to-event data, and in many a SAS program, 1 is censored and 0 the event.
    private static void OfDefaultEvent(string status, string eventValue, List<StudyWarning> warnings)
    {
        if (SoundsCensored(status) || SoundsCensored(eventValue))
        {
            warnings.Add(
                WarningCode.SuspectValues,
                $"The rows in which {Wording.Quote(status)} is {Wording.Quote(eventValue)} are taken as the events, "
                + "though they sound like the censored ones. If they are, call WithEvent(0) on the FollowUp. "
                + "WithEvent(1) confirms that they are the events.");
        }
    }

    private static void OfFarTimes(Column time, FollowUpData followUp, List<StudyWarning> warnings)
    {
        double limit = FarMultiple * followUp.Grid.Times[^1];
        Vectors.Range(followUp.Times, out _, out double longest);
        if (longest <= limit || time is NumericColumn { SuspectNines: not double.NaN })
        {
            return;
        }

        double[] far = Array.FindAll(followUp.Times, exit => exit > limit);
        double others = followUp.Times.Where(exit => exit <= limit).Max();
        if (far.Min() > FarMultiple * others)
        {
            warnings.Add(
                WarningCode.SuspectValues,
                $"Column {Wording.Quote(time.Name)} is {Phrases.Number(far.Min())} or more in "
                + $"{Phrases.Count(far.Length, "censored row", "censored rows")}, and at most {Phrases.Number(others)} "
                + "in the others. If a date such as 9999-12-31 stood for 'still followed', use FollowUp.Between with "
                + "WithClosingDate.");
        }
    }

    // "cens" counts only as a word of its own, since a census is something else.
    private static bool SoundsCensored(string name)
    {
        string[] words = name.ToUpperInvariant().Split(['_', '.', ' ', '-']);
        bool Has(string part) => name.Contains(part, StringComparison.OrdinalIgnoreCase);
        return (Has("cnsr") || Has("censor") || Has("alive") || Has("survived") || words.Contains("CENS"))
            && !(Has("uncens") || Has("not"));
    }
}
