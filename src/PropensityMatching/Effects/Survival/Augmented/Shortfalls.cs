using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// What the working model adds to one arm. Each row of the target population starts with its target weight. In a period
/// the row stands for itself by its weight in the arm, over its chance of being under observation. The rest is its
/// shortfall, which has the events that the model predicts. What has had neither kind of event is carried on.
/// </summary>
/// <param name="sample">The weights.</param>
/// <param name="arm">The arm.</param>
/// <param name="periods">The periods.</param>
/// <param name="hazards">Those of the event, and of competing events if there are any.</param>
/// <param name="censoring">The arm's censoring weights, if it has any.</param>
internal sealed partial class Shortfalls(
    SampleWeights sample, int arm, FollowUpPeriods periods, PredictedHazard[] hazards, PeriodCensoring? censoring)
{
    private const double LeastHazard = 1e-300;

    private readonly Period[] _periods = new Period[periods.Count];
    private readonly Step[] _steps = new Step[periods.Count];
    private readonly Sums[] _sums = new Sums[periods.Count];

    /// <summary>The sums over all rows in each period.</summary>
    public ShortfallTotals[] Totals { get; } = new ShortfallTotals[periods.Count];

    /// <summary>Renews the totals.</summary>
    /// <param name="inverseChances">For each period, one over the arm's chance of being under observation.</param>
    [MethodImpl(Hot)]
    public void Sum(double[] inverseChances)
    {
        censoring?.Update();
        for (int period = 0; period < _periods.Length; period++)
        {
            _periods[period] = Describe(period, inverseChances[period]);
        }

        Array.Clear(_sums);
        for (int row = 0; row < sample.Cohort.Count; row += Width)
        {
            Follow(row, _steps);
            for (int period = 0; period < _steps.Length; period++)
            {
                ref Step step = ref _steps[period];
                ref Sums sums = ref _sums[period];
                Vector<double> ending = step.Shortfall * step.Chance;
                sums.AtRisk += step.Shortfall;
                sums.Events += ending * step.EventShare;
                sums.Competing += ending * (Of(1) - step.EventShare);
            }
        }

        for (int period = 0; period < _sums.Length; period++)
        {
            Sums sums = _sums[period];
            Totals[period] = new(Vector.Sum(sums.AtRisk), Vector.Sum(sums.Events), Vector.Sum(sums.Competing));
        }
    }

    // The share of a period that lies before some places.
    [MethodImpl(Inline)]
    private static Vector<double> ShareBefore(Vector<double> places, in Period period) =>
        Clamp((places - Of(period.Start)) * period.PerLength, default, Of(1));

    private Period Describe(int period, double inverseChance) => new(
        periods.Starts[period],
        periods.Starts[period + 1],
        PerLength: 1.0 / (periods.Starts[period + 1] - periods.Starts[period]),
        inverseChance,
        EventHazard: hazards[0].StepIn(period),
        CompetingHazard: hazards[^1].StepIn(period),
        DropOutBaseline: censoring?.BaselineIn(period) ?? 0,
        DropOutMarginal: censoring?.MarginalIn(period) ?? 0);

    [MethodImpl(Inline)]
    private Vector<double> WeightsFrom(int row) => Load(sample.Weights, row) * Load(sample.Cohort.Arms[arm], row);

    // Takes one vector of rows through as many periods as there are steps to write.
    [MethodImpl(Hot)]
    private void Follow(int row, Span<Step> steps)
    {
        Vector<double> target = Load(sample.TargetWeights, row);
        Vector<double> weight = WeightsFrom(row);
        Vector<double> entry = Load(periods.Entries, row);
        Vector<double> exit = Load(periods.Exits, row);
        Vector<double> ending = Load(periods.Endings, row);
        Vector<double> eventRisk = Load(hazards[0].Risks, row);
        Vector<double> competingRisk = Load(hazards[^1].Risks, row);
        Vector<double> dropOutRisk = censoring is null ? default : Load(censoring.Risks, row);
        Vector<double> atEntry = censoring is null ? default : Load(censoring.AtEntry, row);
        Vector<double> waiting = Of(1);
        Vector<double> carried = default;
        bool competes = hazards.Length > 1;
        bool dropsOut = censoring is not null;
        for (int index = 0; index < steps.Length; index++)
        {
            ref readonly Period period = ref _periods[index];
            ref Step step = ref steps[index];
            step.Entering = waiting - ShareBefore(entry, period);
            waiting -= step.Entering;
            step.Exposure = ShareBefore(exit, period) - waiting;
            step.Ends = Vector.ConditionalSelect(Vector.Equals(ending, Of(period.End)), Of(1), default);
            step.CensoringWeight = dropsOut
                ? Exp((dropOutRisk * period.DropOutBaseline) - Of(period.DropOutMarginal) - atEntry)
                : Of(1);

            Vector<double> ofEvent = eventRisk * period.EventHazard;
            step.Hazard = competes ? ofEvent + (competingRisk * period.CompetingHazard) : ofEvent;
            step.EventShare = competes ? ofEvent / Max(step.Hazard, Of(LeastHazard)) : Of(1);
            step.Chance = Of(1) - Exp(-step.Hazard);

            Vector<double> own = weight * step.CensoringWeight * period.InverseChance;
            Vector<double> present = carried + (target * step.Entering);
            step.Shortfall = present - (own * step.Exposure);
            carried = present - (own * step.Ends) - (step.Shortfall * step.Chance);
        }
    }

    private readonly record struct Period(
        double Start,
        double End,
        double PerLength,
        double InverseChance,
        double EventHazard,
        double CompetingHazard,
        double DropOutBaseline,
        double DropOutMarginal);

    // One vector of rows in one period. The hazard and the chance are those of any event, under the model.
    private struct Step
    {
        public Vector<double> Entering;
        public Vector<double> Exposure;
        public Vector<double> Ends;
        public Vector<double> CensoringWeight;
        public Vector<double> Hazard;
        public Vector<double> EventShare;
        public Vector<double> Chance;
        public Vector<double> Shortfall;
    }

    private struct Sums
    {
        public Vector<double> AtRisk;
        public Vector<double> Events;
        public Vector<double> Competing;
    }
}

/// <summary>A period's shortfalls and their predicted events, or an estimate's derivatives in those.</summary>
internal readonly record struct ShortfallTotals(double AtRisk, double Events, double Competing);
