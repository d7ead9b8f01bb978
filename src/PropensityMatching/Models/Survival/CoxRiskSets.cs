using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The scalar sums of a Cox likelihood at each event time. A time with d tied events is d steps under Efron's rule,
/// where step k has lost the share f = k / d of the failing rows' risk, and one step with f = 0 under Breslow's. With
/// D the risk left at a step and w the step's event weight, each time keeps Σ w fᵃ / Dᵇ. It owns all its arrays.
/// </summary>
internal sealed class CoxRiskSets(EventTimes grid, CoxTies ties)
{
    private readonly double[] _failingRisk = new double[grid.Count];
    private readonly double[] _eventCounts = new double[ties == CoxTies.Efron ? grid.Count : 0];

    /// <summary>The weighted risk of the rows at risk at each time.</summary>
    public double[] AtRisk { get; } = new double[grid.Count];

    /// <summary>The weight of the events at each time.</summary>
    public double[] Events { get; } = new double[grid.Count];

    public Sums[] At { get; } = new Sums[grid.Count];

    /// <summary>The baseline cumulative hazard after each number of event times.</summary>
    public double[] CumulativeHazard { get; } = new double[grid.Count + 1];

    /// <summary>Tallies the events. <paramref name="rowCounts"/> says how many rows each entry stands for.</summary>
    public void Weigh(double[] weights, double[] rowCounts)
    {
        grid.Tally(weights, AtRisk, Events);
        if (ties == CoxTies.Efron)
        {
            grid.Tally(rowCounts, AtRisk, _eventCounts);
        }
    }

    /// <summary>Renews the sums for the rows' weighted risks, and returns Σ w log D.</summary>
    /// <param name="weightedRisks">Each row's weight times its relative risk.</param>
    /// <param name="timeWeights">What to multiply the event weight of each time by, if anything.</param>
    [MethodImpl(Lanes.Hot)]
    public double Update(double[] weightedRisks, double[]? timeWeights)
    {
        grid.Tally(weightedRisks, AtRisk, _failingRisk);
        double logRisk = 0;
        for (int time = 0; time < At.Length; time++)
        {
            Sums sums = default;
            int steps = StepsAt(time);
            double events = timeWeights is null ? Events[time] : Events[time] * timeWeights[time];
            for (int step = 0; step < steps; step++)
            {
                double weight = events / steps;
                double lost = (double)step / steps;
                double risk = AtRisk[time] - (lost * _failingRisk[time]);
                double hazard = weight / risk;
                double square = hazard / risk;
                logRisk += weight * Math.Log(risk);
                sums = new Sums(
                    sums.Hazard + hazard,
                    sums.LostHazard + (lost * hazard),
                    sums.Square + square,
                    sums.LostSquare + (lost * square),
                    sums.TwiceLostSquare + (lost * lost * square));
            }

            At[time] = sums;
            CumulativeHazard[time + 1] = CumulativeHazard[time] + sums.Hazard;
        }

        return logRisk;
    }

    [MethodImpl(Lanes.Inline)]
    private int StepsAt(int time)
    {
        if (Events[time] == 0 || AtRisk[time] <= 0)
        {
            return 0;
        }

        return ties == CoxTies.Efron ? (int)_eventCounts[time] : 1;
    }

    /// <summary>Σ w / D, Σ w f / D, Σ w / D², Σ w f / D² and Σ w f² / D².</summary>
    internal readonly record struct Sums(
        double Hazard, double LostHazard, double Square, double LostSquare, double TwiceLostSquare);
}
