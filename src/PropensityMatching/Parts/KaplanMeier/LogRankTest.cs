using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The log-rank test. A group's score is Σ (its events − p × all events), where p is its share of the risk set. For
/// independent rows without weights the events at each time are hypergeometric; otherwise the variance is robust.
/// </summary>
internal sealed class LogRankTest
{
    private readonly RiskTable _all;
    private readonly PartRows _rows;
    private readonly double[] _hazards;
    private readonly double[] _shares;
    private (double Expected, double AtEvent)[]? _sums;

    private LogRankTest(RiskTable all, PartRows rows)
    {
        _all = all;
        _rows = rows;
        _hazards = [.. all.Events.Zip(all.AtRisk, (events, atRisk) => events > 0 ? events / atRisk : 0)];
        _shares = new double[all.Count];
    }

    public static ChiSquareTest Of(RiskTable all, int[][] groups, PartRows rows, bool isRobust)
    {
        // The scores sum to zero, so the last says nothing more.
        int[] tested = [.. Enumerable.Range(0, groups.Length - 1)];
        FreeMemory.Require(
            (double)tested.Length * (isRobust ? rows.Count : all.Count) * sizeof(double),
            $"The log-rank test of {Phrases.Count(groups.Length)} groups",
            "Merge them into fewer.");

        var test = new LogRankTest(all, rows);
        double[] scores = new double[tested.Length];
        double[] diagonal = new double[tested.Length];
        double[] spreads = isRobust ? [] : test.HypergeometricSpreads();
        double[] TermsOf(int group)
        {
            rows.Execution.Cancellation.ThrowIfCancellationRequested();
            scores[group] = test.MoveTo(groups[group]);
            return isRobust ? test.Residuals(group) : test.Scaled(spreads, out diagonal[group]);
        }

        double[][] covariance =
            isRobust ? rows.Covariance(tested.Select(TermsOf)) : rows.Products([.. tested.Select(TermsOf)]);
        for (int group = 0; !isRobust && group < tested.Length; group++)
        {
            Vectors.Rescale(covariance[group], 0, -1, covariance[group]);
            covariance[group][group] = diagonal[group];
        }

        string name = all.FollowUp.IsCompeting is null ? "Log-rank test" : "Cause-specific log-rank test";
        return ChiSquareTest.Of(name, scores, covariance, tested);
    }

    // Finds a group's share of each risk set, and returns its score.
    [MethodImpl(Lanes.Hot)]
    private double MoveTo(int[] members)
    {
        EventTimes grid = _all.FollowUp.Grid;
        double[] weights = _rows.Weights;
        double observed = 0;
        Array.Clear(_shares);
        foreach (int row in members)
        {
            observed += grid.IsEvent[row] ? weights[row] : 0;
            if (grid.Exits[row] > grid.EntryOf(row))
            {
                _shares[grid.Exits[row] - 1] += weights[row];
                if (grid.EntryOf(row) > 0)
                {
                    _shares[grid.EntryOf(row) - 1] -= weights[row];
                }
            }
        }

        RiskSetSum sum = default;
        for (int time = _shares.Length - 1; time >= 0; time--)
        {
            double atRisk = sum.Add(_shares[time]);
            _shares[time] = _hazards[time] > 0 ? atRisk / _all.AtRisk[time] : 0;
        }

        return observed - Vectors.Dot(_shares, _all.Events);
    }

    // The root of d (n − d) / (n − 1) at each time.
    private double[] HypergeometricSpreads() =>
    [
        .. _all.Events.Zip(
            _all.AtRisk, (events, atRisk) => atRisk > 1 ? Math.Sqrt(events * (atRisk - events) / (atRisk - 1)) : 0),
    ];

    // Two groups have the covariance −Σ spread² p p′, and one the variance Σ spread² p (1 − p).
    [MethodImpl(Lanes.Hot)]
    private double[] Scaled(double[] spreads, out double variance)
    {
        double[] scaled = Arrays.Uninitialized<double>(spreads.Length);
        variance = 0;
        for (int time = 0; time < scaled.Length; time++)
        {
            scaled[time] = spreads[time] * _shares[time];
            variance += scaled[time] * (spreads[time] - scaled[time]);
        }

        return scaled;
    }

    // Each row's ∫ (membership − p) dM, with the hazard of all groups together.
    [MethodImpl(Lanes.Hot)]
    private double[] Residuals(int group)
    {
        EventTimes grid = _all.FollowUp.Grid;
        int[] codes = _rows.Groups!.Codes;

        // After each number of times, for others and then for members: ∫ (membership − p) dΛ, and membership − p.
        (double Expected, double AtEvent)[] sums = _sums ??= new (double, double)[2 * (grid.Count + 1)];
        for (int time = 0; time < grid.Count; time++)
        {
            for (int member = 0; member < 2; member++)
            {
                double gap = member - _shares[time];
                sums[(2 * time) + 2 + member] = (sums[(2 * time) + member].Expected + (gap * _hazards[time]), gap);
            }
        }

        double[] terms = Arrays.Uninitialized<double>(codes.Length);
        for (int row = 0; row < terms.Length; row++)
        {
            int member = codes[row] == group ? 1 : 0;
            (double expected, double atEvent) = sums[(2 * grid.Exits[row]) + member];
            terms[row] = (atEvent * Unsafe.As<bool, byte>(ref grid.IsEvent[row]))
                - (expected - sums[(2 * grid.EntryOf(row)) + member].Expected);
        }

        return terms;
    }
}
