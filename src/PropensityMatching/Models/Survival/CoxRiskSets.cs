using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The scalar sums of a Cox likelihood at each event time. A time with d tied events is d steps under Efron's rule,
/// where step k has lost the share f = k / d of the failing rows' risk, and one step with f = 0 under Breslow's. With
/// D the risk left at a step and w the step's event weight, each time keeps Σ w fᵃ / Dᵇ.
/// </summary>
internal sealed class CoxRiskSets(EventTimes grid, CoxTies ties)
{
    private readonly double[] _failing = new double[grid.Count];

    /// <summary>The weighted risk of the rows at risk at each time.</summary>
    public double[] AtRisk { get; } = new double[grid.Count];

    /// <summary>The weight of the events at each time.</summary>
    public double[] Events { get; } = new double[grid.Count];

    /// <summary>The number of event rows at each time; only Efron's rule reads it.</summary>
    public double[] EventCounts { get; } = new double[ties == CoxTies.Efron ? grid.Count : 0];

    public Sums[] At { get; } = new Sums[grid.Count];

    /// <summary>The baseline cumulative hazard after each span of event times.</summary>
    public double[] CumulativeHazard { get; } = new double[grid.Count + 1];

    /// <summary>Tallies the events. <paramref name="rowCounts"/> says how many rows each entry stands for.</summary>
    public void Weigh(double[] weights, double[] rowCounts)
    {
        grid.Tally(weights, AtRisk, Events);
        if (ties == CoxTies.Efron)
        {
            grid.Tally(rowCounts, AtRisk, EventCounts);
        }
    }

    /// <summary>Renews the sums for the rows' weighted risks, and returns Σ w log D.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Update(double[] weightedRisks)
    {
        grid.Tally(weightedRisks, AtRisk, _failing);
        double logRisk = 0;
        for (int time = 0; time < At.Length; time++)
        {
            Sums sums = default;
            int steps = Events[time] == 0 || AtRisk[time] <= 0 ? 0 : ties == CoxTies.Efron ? (int)EventCounts[time] : 1;
            for (int step = 0; step < steps; step++)
            {
                double weight = Events[time] / steps, lost = (double)step / steps;
                double risk = AtRisk[time] - (lost * _failing[time]), hazard = weight / risk, square = hazard / risk;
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

    /// <summary>Σ w / D, Σ w f / D, Σ w / D², Σ w f / D² and Σ w f² / D².</summary>
    internal readonly record struct Sums(
        double Hazard, double LostHazard, double Square, double LostSquare, double TwiceLostSquare);
}
