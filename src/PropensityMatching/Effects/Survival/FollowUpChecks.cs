using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Refuses follow-up that cannot support a survival effect. Only rows that have weight count.</summary>
internal static class FollowUpChecks
{
    /// <summary>The follow-up, refused if an arm has no events.</summary>
    public static FollowUpData ReadFollowUp(this Analysis analysis)
    {
        string[] columns = analysis.Settings.Responses;
        FollowUpData followUp = analysis.Cohort.ReadFollowUp(columns[0], columns[1]);
        RequireEvents(analysis.Sample, followUp);
        return followUp;
    }

    public static void RequireEvents(SampleWeights sample, FollowUpData followUp)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            if (!sample.UsedRows(arm).Any(row => followUp.Grid.IsEvent[row]))
            {
                throw new EstimationException(
                    $"The {Cohort.NameOf(arm)} arm has no events in '{followUp.StatusColumn}' among the rows that the "
                        + "adjustment uses, so its survival cannot be compared with an interval.");
            }
        }
    }

    /// <summary>Refuses a τ past an arm's last follow-up, unless that arm's curve has reached zero.</summary>
    public static void RequireFollowUpTo(double tau, SampleWeights sample, FollowUpData followUp)
    {
        ArmCurves curves = new ArmCurves(sample, followUp.Grid).Fit();
        double[] last = LastTimes(sample, followUp);
        double[] limits =
        [
            .. Enumerable.Range(0, 2).Select(arm => curves[arm].ReachesZero ? double.MaxValue : last[arm]),
        ];
        int shorter = limits[0] <= limits[1] ? 0 : 1;
        if (EventTimes.IsAfter(tau, limits[shorter]))
        {
            throw new StudyDataException(
                $"tau = {Phrases.Exact(tau)} lies beyond the follow-up of the {Cohort.NameOf(shorter)} arm in "
                    + $"'{followUp.TimeColumn}'. Use a tau above 0 and at most {Phrases.Exact(limits[shorter])}.",
                followUp.TimeColumn);
        }
    }

    /// <summary>The last follow-up time of each arm.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double[] LastTimes(SampleWeights sample, FollowUpData followUp)
    {
        double[] last = new double[2];
        for (int row = 0; row < followUp.Times.Length; row++)
        {
            int arm = sample.Cohort.ArmOf(row);
            if (followUp.Times[row] > last[arm] && sample.Weights[row] > 0)
            {
                last[arm] = followUp.Times[row];
            }
        }

        return last;
    }
}
