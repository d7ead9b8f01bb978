namespace PropensityMatching;

/// <summary>What a trial's tallies say to a reader: the diagnostics by period, and the flow.</summary>
internal static class TrialCounts
{
    public static TrialDiagnostics Diagnose(CloneTallies tallies, Execution execution)
    {
        Clones clones = tallies.Clones;
        var balance = new PeriodBalances(tallies, execution);
        TrialArm ArmOf(int arm) =>
            new()
            {
                Strategy = clones.Emulation.Trial.StrategyOf(arm).ToString(),
                Periods =
                [
                    .. tallies[arm]
                        .TakeWhile(tally => tally.AtRisk + tally.Departures > 0)
                        .Zip(balance.Of(arm))
                        .Select((pair, period) => PeriodOf(period, pair.First) with { Balance = pair.Second }),
                ],
            };

        return new TrialDiagnostics
        {
            Protocol = TrialText.ProtocolOf(clones.Emulation),
            Horizon = clones.Emulation.Horizon,
            PersonCount = EnteringPersons(clones.Rows),
            TrialCount = TrialsOf(tallies),
            Treated = ArmOf(Cohort.Treated),
            Control = ArmOf(Cohort.Control),
        };
    }

    public static RowFlow Flow(CloneTallies tallies, StudyData given)
    {
        PersonPeriods rows = tallies.Clones.Rows;
        TrialAdjustment emulation = tallies.Clones.Emulation;
        FlowStep ByArm(string description, Func<PeriodTally[], int> count) =>
            new()
            {
                Description = description,
                Count = count(tallies[Cohort.Treated]) + count(tallies[Cohort.Control]),
                Treated = count(tallies[Cohort.Treated]),
                Control = count(tallies[Cohort.Control]),
            };
        FlowStep Leaving(string description, Func<PeriodTally[], int> count) =>
            ByArm(description, count) with { IsRemoval = true };

        // A clone that is lost in its last period has been seen to the horizon.
        int Reaching(PeriodTally[] arm) =>
            arm.Length < emulation.Horizon ? 0 : arm[^1].Exits - arm[^1].Events - arm[^1].CompetingEvents;
        int Lost(PeriodTally[] arm) => arm.Take(emulation.Horizon - 1).Sum(tally => tally.Losses);
        static int Departing(PeriodTally[] arm) => arm.Skip(1).Sum(tally => tally.Departures);
        int Ending(PeriodTally[] arm) =>
            arm.Sum(tally => tally.Exits - tally.Events - tally.CompetingEvents)
            - Departing(arm) - Lost(arm) - Reaching(arm);

        int entering = EnteringPersons(rows);
        FlowStep[] steps =
        [
            .. FilterSteps(given, emulation.Trial.Person),
            new() { Description = "Never eligible", Count = rows.PersonCount - entering, IsRemoval = true },
            new() { Description = "Persons who entered", Count = entering },
            new() { Description = "Trials: one for each person and time zero", Count = TrialsOf(tallies) },
            ByArm("Clones: one for each trial and strategy", arm => arm[0].AtRisk + arm[0].Departures),
            Leaving("Departed from the strategy at time zero", arm => arm[0].Departures),
            ByArm("Clones followed from time zero", arm => arm[0].AtRisk),
            Leaving("Departed from the strategy later", Departing),
            Leaving("Had the event", arm => arm.Sum(tally => tally.Events)),
            Leaving("Had a competing event", arm => arm.Sum(tally => tally.CompetingEvents)),
            Leaving("Lost to follow-up", Lost),
            Leaving("Follow-up ended before the horizon", Ending),
            ByArm("Clones that reached the horizon without an event", Reaching),
        ];
        string[] names = [emulation.Trial.Treated.Title, emulation.Trial.Control.Title];
        return new RowFlow(steps.Where(step => !step.IsRemoval || step.Count > 0), names, donorOnlyCount: 0);
    }

    private static int TrialsOf(CloneTallies tallies) => tallies[0][0].AtRisk + tallies[0][0].Departures;

    private static int EnteringPersons(PersonPeriods rows) =>
        Enumerable.Range(0, rows.PersonCount).Select(rows.RowsOfPerson).Count(own =>
            Array.FindIndex(
                rows.RowMarks, own.First, own.End - own.First, marks => (marks & Marks.TimeZero) != 0) >= 0);

    /// <summary>The persons read, then those of whom each filter left no row.</summary>
    private static List<FlowStep> FilterSteps(StudyData data, string person)
    {
        int persons = data.GetCategories(person).Levels.Length;
        if (data.LastFilter is not { } filter || !data.CameThroughFilter(person))
        {
            return [new FlowStep { Description = "Persons in the data", Count = persons }];
        }

        List<FlowStep> steps = FilterSteps(filter.Source, person);
        steps.Add(new FlowStep
        {
            Description = filter.Name is null ? "Excluded by a filter" : $"Did not meet the criterion “{filter.Name}”",
            Count = steps[0].Count - steps.Skip(1).Sum(step => step.Count) - persons,
            IsRemoval = true,
        });
        return steps;
    }

    private static TrialPeriod PeriodOf(int period, PeriodTally tally) =>
        new()
        {
            Time = period + 1,
            AtRisk = tally.AtRisk,
            Departures = tally.Departures,
            Events = tally.Events,
            CompetingEvents = tally.CompetingEvents,
            Losses = tally.Losses,
            MeanWeight = tally.Weight / tally.AtRisk,
            LargestWeight = tally.LargestWeight,
            EffectiveSize = tally.EffectiveSize,
        };
}
