using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The warnings that rows which are taken as whole follow-ups are intervals of one.</summary>
internal static class IntervalChecks
{
    private const int FewestLinks = 10;
    private const int FewestEvents = 15;

    /// <summary>Without persons: the finding that rows start where others stop, or null.</summary>
    public static string? Chains(StudyData data, FollowUpData followUp, string? clusters) =>
        followUp.EntryTimes is double[] entries
        && (FollowInTheFile(followUp, entries)
            || FollowAtFineTimes(followUp, entries)
            || (clusters is not null && Spells.AreMadeBy(clusters, data, followUp.Definition)))
            ? $"Many rows start, in {Wording.Quote(followUp.Definition.Entry!)}, where another stops, so they look "
                + "like intervals of one follow-up."
            : null;

    /// <summary>With persons but no entry: warns if events fall only in the latest of a person's rows.</summary>
    public static void WarnOfLackingEntry(
        StudyData data, FollowUpData followUp, string persons, List<StudyWarning> warnings)
    {
        if (followUp.EntryTimes is not null)
        {
            return;
        }

        // A blank date is the closing date.
        double[] ends = Array.ConvertAll(
            data.GetNumbersOrDays(followUp.Definition.Time, "time"), end => double.IsNaN(end) ? double.MaxValue : end);
        var rows = PersonRows.Of(new PersonColumn(data, persons).Number(), ends);
        int inLast = 0;
        for (int person = 0; person < rows.Count; person++)
        {
            ReadOnlySpan<int> own = rows[person];
            for (int place = 0; place < own.Length - 1; place++)
            {
                if (followUp.EndingOf(own[place]) != Ending.Censored)
                {
                    return;
                }
            }

            inLast += own.Length > 1 && followUp.EndingOf(own[^1]) != Ending.Censored ? 1 : 0;
        }

        if (inLast >= FewestEvents)
        {
            warnings.Add(
                WarningCode.RepeatedRows,
                "Only the latest of a person's rows ever has an event, so they look like intervals of one follow-up. "
                + "Each is taken to start at time zero. State their starts with FollowUp.WithEntry.");
        }
    }

    // Of independent rows, even at a few whole times, few start where the one above stops.
    [MethodImpl(Lanes.Hot)]
    private static bool FollowInTheFile(FollowUpData followUp, double[] entries)
    {
        const double LeastShare = 0.8;
        Vectors.Range(entries, out double earliest, out _);
        int late = 0;
        int links = 0;
        for (int row = 1; row < entries.Length; row++)
        {
            late += entries[row] > earliest ? 1 : 0;
            links += entries[row] == followUp.Times[row - 1] ? 1 : 0;
        }

        // With entry by age every row is late, and a person's first row follows none.
        bool allStartAlike = late < 0.9 * entries.Length;
        return links >= FewestLinks && links >= (allStartAlike ? LeastShare : LeastShare / 2) * late;
    }

    // Where stops are nearly all different, a start rarely equals one by chance. A few starts are enough to tell.
    [MethodImpl(Lanes.Hot)]
    private static bool FollowAtFineTimes(FollowUpData followUp, double[] entries)
    {
        const int MostStarts = 64;
        const double LeastShare = 0.8;
        Vectors.Range(entries, out double earliest, out _);
        double[] starts = [.. entries.Where(entry => entry > earliest).Distinct().Take(MostStarts)];
        int links = starts.Count(start => followUp.Times.AsSpan().Contains(start));
        return links >= Math.Max(2 * FewestLinks, LeastShare * starts.Length)
            && followUp.Times.Distinct().Count() >= LeastShare * entries.Length;
    }
}
