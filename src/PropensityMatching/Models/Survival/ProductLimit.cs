using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The product-limit estimator on a <see cref="RiskTable"/>. With h₁ and h₂ the hazards of the event and of competing
/// events, the chance of neither is S(t) = Π (1 − h₁ − h₂), and the Aalen–Johansen incidence is F(t) = Σ S(u−) h₁(u).
/// The curve is 1 − F, which without competing events is Kaplan and Meier's. Each fit overwrites its arrays.
/// </summary>
internal sealed class ProductLimit(RiskTable table)
{
    public RiskTable Table => table;

    /// <summary>1 − F after the first 0, 1, 2… event times.</summary>
    public double[] Survival { get; } = new double[table.Count + 1];

    /// <summary>S after the first 0, 1, 2… event times.</summary>
    public double[] EventFree { get; } = new double[table.Count + 1];

    /// <summary>Whether every row has had some event, so that the curve is known for all time.</summary>
    public bool IsComplete => EventFree[^1] == 0;

    private double[] Times => table.FollowUp.Grid.Times;

    [MethodImpl(Lanes.Hot)]
    public ProductLimit Fit(double[] weights)
    {
        table.Fill(weights);
        double eventFree = 1;
        double competingIncidence = 0;
        Survival[0] = 1;
        EventFree[0] = 1;
        for (int time = 0; time < table.Count; time++)
        {
            if (table.AtRisk[time] > 0)
            {
                competingIncidence += eventFree * table.Competing[time] / table.AtRisk[time];
                eventFree *= table.Survivors(time) / table.AtRisk[time];
            }

            // 1 − F is S plus the competing incidence, and steps only at the event's own times.
            EventFree[time + 1] = eventFree;
            Survival[time + 1] = table.Events[time] == 0 ? Survival[time] : eventFree + competingIncidence;
        }

        return this;
    }

    /// <summary>The area under the curve from 0 to <paramref name="tau"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Area(double tau)
    {
        int steps = table.FollowUp.CountBefore(tau);
        double area = 0;
        double start = 0;
        for (int time = 0; time < steps; time++)
        {
            area += Survival[time] * (Times[time] - start);
            start = Times[time];
        }

        return area + (Survival[steps] * (tau - start));
    }

    /// <summary>
    /// The first time at which the risk reaches a probability; NaN if it never does. Where the risk rests at exactly
    /// that value it is the middle of the rest, as for the median of an even number of times.
    /// </summary>
    public double TimeOfRisk(double probability)
    {
        const double RoundingError = 1e-9;
        int reached = Array.FindIndex(Survival, 1, survival => survival <= 1 - probability + RoundingError);
        int passed = Array.FindIndex(Survival, 1, survival => survival < 1 - probability - RoundingError);
        return reached < 0 ? double.NaN : (Times[reached - 1] + Times[Math.Max(reached, passed) - 1]) / 2;
    }

    /// <summary>The slopes of a multiple of <see cref="Area"/>: a drop at u costs its size times τ − u.</summary>
    public RiskSlopes SlopesOfArea(double tau, double factor = 1) =>
        SlopesOfDrops(table.FollowUp.CountBefore(tau), time => factor * (tau - Times[time]));

    /// <summary>The slopes of a multiple of the curve after a number of event times.</summary>
    public RiskSlopes SlopesOfSurvival(int steps, double factor = 1) => SlopesOfDrops(steps, _ => factor);

    /// <summary>The slopes of Σ c(u) log(1 − h₁ − h₂), by which any product of powers of S is differentiated.</summary>
    public RiskSlopes SlopesOfLogSteps(double[] coefficients)
    {
        var slopes = new RiskSlopes(table.Count);
        for (int time = 0; time < table.Count; time++)
        {
            double survivors = table.Survivors(time);
            double inHazard = survivors > 0 ? -coefficients[time] * table.AtRisk[time] / survivors : 0;
            slopes.SetFromHazards(table, time, inHazard, inHazard);
        }

        return slopes;
    }

    /// <summary>
    /// The slopes of −Σ cost(u) dF(u) over the first event times. A row that ends at u in any way escapes the cost
    /// Q(u) that a survivor of u can expect, where Q(u−) = h₁ cost(u) + (1 − h₁ − h₂) Q(u).
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private RiskSlopes SlopesOfDrops(int steps, Func<int, double> costAt)
    {
        var slopes = new RiskSlopes(table.Count);
        double expectedCost = 0;
        for (int time = steps - 1; time >= 0; time--)
        {
            if (!(table.AtRisk[time] > 0))
            {
                continue;
            }

            // Where no row survives, only the share of each cause is in doubt.
            double cost = costAt(time);
            double survivors = table.Survivors(time);
            double escaped = survivors > 0 ? expectedCost : cost;
            slopes.SetFromHazards(table, time, EventFree[time] * (escaped - cost), EventFree[time] * escaped);
            expectedCost = ((table.Events[time] * cost) + (survivors * expectedCost)) / table.AtRisk[time];
        }

        return slopes;
    }
}
