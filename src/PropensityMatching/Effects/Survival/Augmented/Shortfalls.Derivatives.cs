using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

// The steps of Follow, backwards.
internal sealed partial class Shortfalls
{
    /// <summary>Adds an estimate's derivatives in the weights, given those in the totals.</summary>
    /// <param name="inTotals">Those in each period's totals.</param>
    /// <param name="terms">Those in the adjusted weights.</param>
    /// <param name="targetTerms">Those in the target weights.</param>
    /// <param name="inInverseChances">Those in each period's inverse chance of observation.</param>
    /// <returns>The derivatives in the working models' outputs.</returns>
    public Dependence[] AddInfluence(
        ShortfallTotals[] inTotals, double[] terms, double[] targetTerms, out double[] inInverseChances)
    {
        var steps = new Step[Array.FindLastIndex(inTotals, totals => totals != default) + 1];
        var byPeriod = new Slopes[periods.Count];
        double[][] inLogRisks = Vectors.Zeros(hazards.Length, terms.Length);
        double[][] inCensoring = Vectors.Zeros(2, censoring is null ? 0 : terms.Length);
        for (int row = 0; row < terms.Length; row += Width)
        {
            Follow(row, steps);
            Slopes byRow = Retrace(row, steps, inTotals, byPeriod);
            Store(Load(terms, row) + (byRow.Weight * Load(sample.Cohort.Arms[arm], row)), terms, row);
            Store(Load(targetTerms, row) + byRow.Target, targetTerms, row);
            for (int cause = 0; cause < hazards.Length; cause++)
            {
                Store(cause == 0 ? byRow.LogEventHazard : byRow.LogCompetingHazard, inLogRisks[cause], row);
            }

            if (censoring is not null)
            {
                Store(byRow.DropOutFactor, inCensoring[0], row);
                Store(-byRow.LogCensoringWeight, inCensoring[1], row);
            }
        }

        double[] Total(Func<Slopes, Vector<double>> part) => [.. byPeriod.Select(slopes => Vector.Sum(part(slopes)))];
        inInverseChances = Total(slopes => slopes.Weight);
        double[] inBaseline = Total(slopes => slopes.DropOutFactor);
        double[] inMarginal = Total(slopes => -slopes.LogCensoringWeight);
        censoring?.AddInfluence(new CensoringSlopes(inCensoring[0], inCensoring[1], inBaseline, inMarginal), terms);
        double[][] inLogSteps = [Total(slopes => slopes.LogEventHazard), Total(slopes => slopes.LogCompetingHazard)];
        return [.. hazards.SelectMany((hazard, cause) => hazard.Through(inLogRisks[cause], inLogSteps[cause]))];
    }

    [MethodImpl(Hot)]
    private Slopes Retrace(int row, Step[] steps, ShortfallTotals[] inTotals, Slopes[] byPeriod)
    {
        Vector<double> weight = WeightsFrom(row);
        Vector<double> dropOutRisk = censoring is null ? default : Load(censoring.Risks, row);
        Vector<double> inCarried = default;
        Slopes byRow = default;
        for (int index = steps.Length - 1; index >= 0; index--)
        {
            ref readonly Period period = ref _periods[index];
            ref Step step = ref steps[index];
            ref Slopes ofPeriod = ref byPeriod[index];
            ShortfallTotals slopes = inTotals[index];

            Vector<double> competingShare = Of(1) - step.EventShare;
            Vector<double> inEnding =
                (step.EventShare * slopes.Events) + (competingShare * slopes.Competing) - inCarried;
            Vector<double> inShortfall = Of(slopes.AtRisk) + (inEnding * step.Chance);
            Vector<double> inOwn = -step.CensoringWeight * ((inShortfall * step.Exposure) + (inCarried * step.Ends));
            inCarried += inShortfall;
            byRow.Target += inCarried * step.Entering;
            byRow.Weight += inOwn * period.InverseChance;
            ofPeriod.Weight += inOwn * weight;

            // A cause's hazard raises the chance of any event, and moves the shares of the two causes.
            Vector<double> throughChance = step.Shortfall * inEnding * (Of(1) - step.Chance) * step.Hazard;
            Vector<double> throughShare =
                step.Shortfall * step.Chance * step.EventShare * competingShare * (slopes.Events - slopes.Competing);
            Vector<double> inEvent = (throughChance * step.EventShare) + throughShare;
            Vector<double> inCompeting = (throughChance * competingShare) - throughShare;
            byRow.LogEventHazard += inEvent;
            ofPeriod.LogEventHazard += inEvent;
            byRow.LogCompetingHazard += inCompeting;
            ofPeriod.LogCompetingHazard += inCompeting;

            Vector<double> inLogWeight = inOwn * weight * period.InverseChance;
            byRow.LogCensoringWeight += inLogWeight;
            ofPeriod.LogCensoringWeight += inLogWeight;
            byRow.DropOutFactor += inLogWeight * period.DropOutBaseline;
            ofPeriod.DropOutFactor += inLogWeight * dropOutRisk;
        }

        return byRow;
    }

    // Most of a step's parts are a row's factor times a period's. These are the derivatives in either factor: Weight
    // is the row's weight or the period's inverse chance, and DropOutFactor the row's risk or the period's baseline.
    private struct Slopes
    {
        public Vector<double> Target;
        public Vector<double> Weight;
        public Vector<double> LogEventHazard;
        public Vector<double> LogCompetingHazard;
        public Vector<double> LogCensoringWeight;
        public Vector<double> DropOutFactor;
    }
}
