namespace PropensityMatching;

/// <summary>The events behind one arm's risk or rate, among the rows that the adjustment uses.</summary>
/// <param name="Arm">The arm.</param>
/// <param name="Events">The rows with an event, counted only up to <see cref="Many"/>.</param>
/// <param name="NonEvents">Likewise the rows without one; null for a rate, which has no upper end.</param>
/// <param name="Size">What the arm's rows say of an event that might have happened. It is seldom needed.</param>
internal sealed record EventTally(int Arm, int Events, int? NonEvents, Deferred<EventSize> Size)
{
    /// <summary>Up to this many events, limits come from the counts alone.</summary>
    public const int Few = 10;

    /// <summary>From this many on, they come from the standard error alone.</summary>
    public const int Many = 25;

    /// <summary>The time by which the events are counted, as words that follow their number.</summary>
    public string When { get; init; } = "";

    /// <summary>Whether a row can have several events.</summary>
    public bool AreRecurrent { get; init; }

    public bool HasFew => Math.Min(Events, NonEvents ?? Many) < Many;

    /// <summary>Both arms' tallies for a risk, the control arm first.</summary>
    /// <param name="sample">The adjusted sample.</param>
    /// <param name="isEvent">Whether a row has the event.</param>
    /// <param name="observedShare">The share of the period in which a row's event would have been seen.</param>
    public static EventTally[] OfRisks(SampleWeights sample, Func<int, bool> isEvent, Func<int, double> observedShare)
    {
        EventTally Of(int arm) => new(
            arm,
            Count(sample, arm, isEvent),
            Count(sample, arm, row => !isEvent(row)),
            new(() => EventSize.Of(sample, arm, observedShare) with { DegreesOfFreedom = double.PositiveInfinity }));
        return [Of(Cohort.Control), Of(Cohort.Treated)];
    }

    /// <summary>Both arms' tallies for a rate, the control arm first.</summary>
    /// <param name="sample">The adjusted sample.</param>
    /// <param name="isEvent">Whether a row has any event.</param>
    /// <param name="exposure">A row's exposure, in the rate's unit.</param>
    public static EventTally[] OfRates(SampleWeights sample, Func<int, bool> isEvent, Func<int, double> exposure)
    {
        EventTally Of(int arm) =>
            new(arm, Count(sample, arm, isEvent), NonEvents: null, new(() => EventSize.Of(sample, arm, exposure)));
        return [Of(Cohort.Control), Of(Cohort.Treated)];
    }

    /// <summary>The arm's value, with the variance that the study's own method gives it.</summary>
    public CountedValue Of(double value, double variance, double designFreedom) =>
        new(value, variance, Size.Value.Weight, Events, NonEvents)
        {
            DegreesOfFreedom = Math.Min(designFreedom, Size.Value.DegreesOfFreedom),
        };

    private static int Count(SampleWeights sample, int arm, Func<int, bool> counts) =>
        sample.UsedRows(arm).Where(counts).Take(Many).Count();
}

/// <summary>An event that might have happened in one arm.</summary>
/// <param name="Weight">How much it would add to the arm's value.</param>
/// <param name="DegreesOfFreedom">Those of a rate's variance, which unlike a risk's is not fixed by its value.</param>
internal sealed record EventSize(double Weight, double DegreesOfFreedom)
{
    /// <summary>
    /// The weight is Σv²e / (Σve)²: the variance of the value over the value, if events fall by exposure alone.
    /// </summary>
    public static EventSize Of(SampleWeights sample, int arm, Func<int, double> exposureOf)
    {
        double total = 0;
        double squares = 0;
        int rows = 0;
        foreach (int row in sample.UsedRows(arm))
        {
            double exposure = sample.Weights[row] * exposureOf(row);
            total += exposure;
            squares += sample.Weights[row] * exposure;
            rows++;
        }

        return new EventSize(squares / (total * total), Math.Max(1, rows - 1));
    }
}
