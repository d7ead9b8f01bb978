using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The mark of an arm that is defined by something that happens during follow-up. Its members had to survive until
/// then, so it lacks the first events, far more than its later hazard explains.
/// </summary>
internal static class ImmortalTime
{
    private const int FewestEarlyEvents = 10;
    private const double LargestEarlyShare = 0.5;
    private const double WindowGrowth = 1.25;

    // The early hazard ratio must be under this, and under this times the later one.
    private const double LargestRatio = 0.2;

    // Of the signed root of the likelihood ratio, for the early hazard ratio against the later.
    private const double LeastEvidence = 3.1;

    /// <summary>Warns if one of two groups has the mark.</summary>
    /// <param name="weighted">The two groups' tables, filled with their weights.</param>
    /// <param name="nameOf">What a sentence calls a group, at its start.</param>
    /// <param name="warnings">Where the warning goes.</param>
    public static void Warn(RiskTable[] weighted, Func<int, string> nameOf, List<StudyWarning> warnings)
    {
        // The size of the gap is judged under the weights, and its chance by the counts.
        var counted = new Lazy<RiskTable[]>(() => Array.ConvertAll(weighted, Counted));
        foreach (int steps in EarlyWindows(weighted[0].FollowUp))
        {
            for (int group = 0; group < 2; group++)
            {
                if (IsWide(weighted[group], weighted[1 - group], steps)
                    && Evidence(counted.Value[group], counted.Value[1 - group], steps) > LeastEvidence)
                {
                    warnings.Add(WarningCode.ImmortalTime, Describe(counted.Value, group, steps, nameOf(group)));
                    return;
                }
            }
        }
    }

    private static string Describe(RiskTable[] counted, int group, int steps, string name)
    {
        long Events(int of) => (long)Vectors.Sum(counted[of].Events.AsSpan(0, steps));
        double time = counted[group].FollowUp.Grid.Times[steps - 1];
        return $"{name} has {Phrases.Count(Events(group))} of the first {Phrases.Count(Events(0) + Events(1))} events, "
            + $"up to time {Phrases.Number(time)}: far fewer than its later hazard explains. If people joined it after "
            + "time zero, they had to survive until then, and no effect here is valid. Unless all were in their group "
            + "from time zero, emulate a trial with TargetTrial.";
    }

    // The numbers of event times that hold the first 10 events, and then a quarter more each time.
    private static List<int> EarlyWindows(FollowUpData followUp)
    {
        int[] events = EventCounts(followUp.Grid);
        double most = LargestEarlyShare * events.Sum();
        List<int> windows = [];
        double wanted = FewestEarlyEvents;
        for (int time = 0, seen = 0; time < events.Length && (seen += events[time]) <= most; time++)
        {
            if (seen >= wanted)
            {
                windows.Add(time + 1);
                wanted = WindowGrowth * seen;
            }
        }

        return windows;
    }

    [MethodImpl(Lanes.Hot)]
    private static int[] EventCounts(EventTimes grid)
    {
        int[] byExit = new int[grid.Count + 1];
        for (int row = 0; row < grid.Exits.Length; row++)
        {
            byExit[grid.Exits[row]] += Unsafe.As<bool, byte>(ref grid.IsEvent[row]);
        }

        return byExit[1..];
    }

    private static RiskTable Counted(RiskTable table)
    {
        var counted = new RiskTable(table.FollowUp, table.Rows);
        counted.Fill(Vectors.Filled(table.FollowUp.RowCount, 1));
        return counted;
    }

    private static bool IsWide(RiskTable own, RiskTable other, int steps)
    {
        double early = HazardRatio(own, other, ..steps);
        return early < LargestRatio && early < LargestRatio * HazardRatio(own, other, steps..);
    }

    // Mantel and Haenszel's.
    private static double HazardRatio(RiskTable own, RiskTable other, Range times)
    {
        (int first, int count) = times.GetOffsetAndLength(own.Count);
        double numerator = 0;
        double denominator = 0;
        for (int time = first; time < first + count; time++)
        {
            double atRisk = own.AtRisk[time] + other.AtRisk[time];
            numerator += atRisk > 0 ? own.Events[time] * other.AtRisk[time] / atRisk : 0;
            denominator += atRisk > 0 ? other.Events[time] * own.AtRisk[time] / atRisk : 0;
        }

        return numerator / denominator;
    }

    private static double Evidence(RiskTable own, RiskTable other, int steps)
    {
        double early = HazardRatio(own, other, ..steps);
        double later = HazardRatio(own, other, steps..);
        double gain = LogLikelihood(own, other, ..steps, early) + LogLikelihood(own, other, steps.., later)
            - LogLikelihood(own, other, .., HazardRatio(own, other, ..));
        return early < later && gain > 0 ? Math.Sqrt(2 * gain) : 0;
    }

    // Cox's, with Breslow's rule for ties. A ratio of 0 or ∞ is taken as a limit.
    private static double LogLikelihood(RiskTable own, RiskTable other, Range times, double ratio)
    {
        (int first, int count) = times.GetOffsetAndLength(own.Count);
        double finite = Math.Clamp(ratio, 1e-12, 1e12);
        double sum = 0;
        for (int time = first; time < first + count; time++)
        {
            double events = own.Events[time] + other.Events[time];
            if (events > 0)
            {
                double risk = (finite * own.AtRisk[time]) + other.AtRisk[time];
                sum += (own.Events[time] * Math.Log(finite)) - (events * Math.Log(risk));
            }
        }

        return sum;
    }
}
