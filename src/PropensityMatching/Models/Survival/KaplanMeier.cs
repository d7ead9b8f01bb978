using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>A weighted Kaplan–Meier curve on a grid of event times, in buffers that are reused.</summary>
internal sealed class KaplanMeier(EventTimes grid)
{
    public double[] AtRisk { get; } = new double[grid.Count];

    public double[] Events { get; } = new double[grid.Count];

    /// <summary>The curve just after each event time.</summary>
    public double[] Survival { get; } = new double[grid.Count];

    public bool ReachesZero => grid.Count > 0 && Survival[^1] == 0;

    [MethodImpl(Lanes.Hot)]
    public void Fit(double[] weights)
    {
        grid.Tally(weights, AtRisk, Events);
        double survival = 1;
        for (int time = 0; time < Survival.Length; time++)
        {
            Survival[time] = survival *= 1 - Hazard(time);
        }
    }

    /// <summary>The area under the curve from 0 to <paramref name="tau"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Area(double tau)
    {
        double area = 0,
            start = 0,
            height = 1;
        for (int time = 0; time < grid.Count && grid.Times[time] < tau; time++)
        {
            area += height * (grid.Times[time] - start);
            (start, height) = (grid.Times[time], Survival[time]);
        }

        return area + (height * (tau - start));
    }

    /// <summary>The area under the curve from each event time to <paramref name="tau"/>; zero after it.</summary>
    public double[] RemainingAreas(double tau)
    {
        double[] areas = new double[grid.Count];
        double area = 0,
            end = tau;
        for (int time = grid.Count - 1; time >= 0; time--)
        {
            if (grid.Times[time] < tau)
            {
                areas[time] = area += Survival[time] * (end - grid.Times[time]);
                end = grid.Times[time];
            }
        }

        return areas;
    }

    /// <summary>
    /// The inverse of the chance of being uncensored just before an event time, per unit of the total weight.
    /// </summary>
    public double InverseCensoring(int time) =>
        AtRisk[time] > 0 ? (time == 0 ? 1 : Survival[time - 1]) / AtRisk[time] : 0;

    /// <summary>
    /// The derivative of Σ c(u) log(1 − hazard(u)) in the weight of each row of <paramref name="members"/>, which is
    /// −Σ c(u) dM(u) / (Y(u) − dN(u)). Murray's form divides by Y(u) alone.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Influence(double[] coefficients, double[] members, bool murrayForm)
    {
        double[] jumps = new double[grid.Count];
        for (int time = 0; time < grid.Count; time++)
        {
            jumps[time] = coefficients[time] * (murrayForm && AtRisk[time] > 0 ? 1 / AtRisk[time] : PerSurvivor(time));
        }

        double[] expected = new double[grid.Count + 1];
        for (int time = 0; time < grid.Count; time++)
        {
            expected[time + 1] = expected[time] + (jumps[time] * Hazard(time));
        }

        double[] influence = Arrays.Zeroed<double>(members.Length);
        for (int row = 0; row < influence.Length; row++)
        {
            int span = grid.Spans[row];
            influence[row] = members[row] * (expected[span] - (grid.IsEvent[row] ? jumps[span - 1] : 0));
        }

        return influence;
    }

    /// <summary>The robust variance of the curve at each event time; Greenwood's when all weights are 1.</summary>
    public double[] Variances(double[] weights)
    {
        double[] squares = Arrays.Zeroed<double>(weights.Length),
            atRisk = new double[grid.Count],
            failing = new double[grid.Count];
        Vectors.Multiply(weights, weights, squares);
        grid.Tally(squares, atRisk, failing);

        double[] variances = new double[grid.Count];
        double expected = 0,
            departed = 0;
        for (int time = 0; time < grid.Count; time++)
        {
            double jump = PerSurvivor(time),
                remaining = time + 1 < grid.Count ? atRisk[time + 1] : 0;
            expected += jump * Hazard(time);
            departed += failing[time] * (jump - expected) * (jump - expected);
            departed += Math.Max(0, atRisk[time] - remaining - failing[time]) * expected * expected;
            variances[time] = Survival[time] * Survival[time] * (departed + (remaining * expected * expected));
        }

        return variances;
    }

    [MethodImpl(Lanes.Inline)]
    public double Hazard(int time) => AtRisk[time] > 0 ? Events[time] / AtRisk[time] : 0;

    private double PerSurvivor(int time) => AtRisk[time] > Events[time] ? 1 / (AtRisk[time] - Events[time]) : 0;
}
