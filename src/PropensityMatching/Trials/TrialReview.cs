namespace PropensityMatching;

/// <summary>
/// The warnings about a trial's weights. They count persons or clusters, since the clones of one are not independent.
/// </summary>
internal static class TrialReview
{
    private const int EnoughAtHorizon = 20;
    private const int EnoughWithEvent = 10;

    // The weights should restore all who depart. A miss counts beyond this log ratio, and so many standard errors.
    private const double LargestMiss = 0.25;
    private const double LeastEvidence = 3;

    public static void Run(CloneTallies tallies, List<StudyWarning> warnings)
    {
        TrialAdjustment emulation = tallies.Clones.Emulation;
        string unit = emulation.Trial.Clusters is null ? "person" : "cluster";
        for (int arm = 0; arm < 2; arm++)
        {
            string strategy = $"“{emulation.Trial.StrategyOf(arm)}”";
            OfHorizon(tallies[arm], emulation, strategy, unit, warnings);
            OfEvents(tallies[arm], strategy, unit, warnings);
            if (emulation is { IsWeighted: true, Trial.LargestWeight: null })
            {
                OfRepresentation(tallies[arm], strategy, warnings);
            }
        }
    }

    private static void OfHorizon(
        PeriodTally[] periods,
        TrialAdjustment emulation,
        string strategy,
        string unit,
        List<StudyWarning> warnings)
    {
        int enough = emulation.Trial.Clusters is null ? EnoughAtHorizon : EnoughAtHorizon / 2;
        PeriodTally last = periods.Length < emulation.Horizon ? default : periods[^1];
        if (last.EffectiveSize >= enough)
        {
            return;
        }

        int served = Array.FindLastIndex(periods, tally => tally.EffectiveSize >= enough) + 1;
        warnings.Add(
            last.Units < enough ? WarningCode.FewObservations : WarningCode.ConcentratedWeights,
            $"The strategy {strategy} is followed to the horizon by {Phrases.Count(last.Units, unit, $"{unit}s")}, "
            + $"with an effective size of {Phrases.Fixed(last.EffectiveSize, 1)}, so the interval may be far too "
            + "short. "
            + (served > 0
                ? $"Use a horizon of at most {Phrases.Count(served)}, or a strategy that more people follow."
                : "Use longer periods, or a strategy that more people follow."));
    }

    private static void OfEvents(PeriodTally[] periods, string strategy, string unit, List<StudyWarning> warnings)
    {
        int units = periods.Sum(tally => tally.UnitsWithEvent);

        // Where the clones with an event are few too, the effect says so itself.
        if (units < EnoughWithEvent && periods.Sum(tally => tally.Events) >= EnoughWithEvent)
        {
            warnings.Add(
                WarningCode.FewObservations,
                $"The events under the strategy {strategy} are those of {Phrases.Count(units, unit, $"{unit}s")}, so "
                + "the interval may be far too short.");
        }
    }

    // In each period the weight that follows the strategy should equal, on average, the weight that reached it.
    private static void OfRepresentation(PeriodTally[] periods, string strategy, List<StudyWarning> warnings)
    {
        double share = 1;
        for (int period = 0; period < periods.Length && periods[period].Weight > 0; period++)
        {
            share *= periods[period].Weight / periods[period].ArrivingWeight;
            double byChance = LeastEvidence / Math.Sqrt(periods[period].EffectiveSize);
            if (Math.Abs(Math.Log(share)) > Math.Max(LargestMiss, byChance))
            {
                warnings.Add(
                    WarningCode.PoorOverlap,
                    $"By time {Phrases.Count(period + 1)}, the weighted clones that follow the strategy {strategy} "
                    + $"make up {Phrases.Percent(Math.Round(share, 2))} of those they stand for. Either some kind of "
                    + "person never follows it, or the model of treatment is wrong; each biases the estimate. Check "
                    + "Sample.Trial, and put the period and any condition of the strategy into WithPropensity.");
                return;
            }
        }
    }
}
