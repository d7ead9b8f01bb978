using System.Runtime.CompilerServices;
using static PropensityMatching.DropOutTimes;

namespace PropensityMatching;

/// <summary>
/// A risk table in which each row also counts by its censoring weight at that time. The model of drop-out is fitted
/// under the same row weights as the table, so the rows' influence includes its estimation.
/// </summary>
internal sealed class CensoringWeightedTable(FollowUpData followUp, int[] rows, DropOutModel model)
    : RiskTable(followUp, rows)
{
    private readonly Period[] _periods = model.Times.Periods;
    private readonly double[] _factors = new double[model.Times.Periods.Length];

    // The weight of the rows that are at risk for the whole of each period.
    private readonly double[] _throughout = new double[model.Times.Periods.Length];
    private double[] _weights = [];

    public DropOutModel Model => model;

    public override int[] Reweighings => Array.ConvertAll(_periods, period => period.End.Place);

    public override RiskTable NewReplica() => new CensoringWeightedTable(FollowUp, Rows, model.NewReplica());

    [MethodImpl(Lanes.Hot)]
    public override void Fill(double[] weights)
    {
        model.Fit(Rows, weights);
        ClearStays();
        Array.Clear(_throughout);
        Total = 0;
        PersonTime = 0;
        _weights = weights;
        for (int member = 0; member < Rows.Length; member++)
        {
            if (weights[Rows[member]] != 0)
            {
                AddMember(member, weights[Rows[member]]);
            }
        }

        // No row outlasts the last period.
        for (int period = 0; period < _periods.Length - 1; period++)
        {
            AddStay(_periods[period].Start, _periods[period].End, Ending.Censored, _throughout[period]);
        }

        SumRiskSets();
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddInfluence(RiskSlopes slopes, double[] terms)
    {
        double[] whileAtRisk = slopes.CumulativeAtRisk();
        double WorthUpTo(Mark mark) => whileAtRisk[mark.Place] + (slopes.PersonTime * mark.Time);
        double[] worthOfPeriods = [.. _periods[..^1].Select(period => WorthUpTo(period.End) - WorthUpTo(period.Start))];

        double[] buffer = new double[_periods.Length];
        double[] inBaseline = new double[_periods.Length];
        double[] inMarginal = new double[_periods.Length];
        double[] inLinear = Arrays.Zeroed<double>(Rows.Length);
        for (int member = 0; member < Rows.Length; member++)
        {
            // What the row adds to the estimate in each of its periods, for a unit of its own weight.
            int row = Rows[member];
            int first = model.Times.FirstPeriods[member];
            Span<double> parts = model.WeightsOf(member, buffer);
            int last = first + parts.Length - 1;
            Mark entry = EntryOf(row);
            Mark exit = ExitOf(row);
            double ending = slopes.OfEnding(FollowUp.EndingOf(row), exit.Place);
            parts[^1] *= WorthUpTo(exit) - WorthUpTo(last == first ? entry : _periods[last].Start) + ending;
            if (last > first)
            {
                parts[0] *= WorthUpTo(_periods[first].End) - WorthUpTo(entry);
                Vectors.Multiply(parts[1..^1], worthOfPeriods.AsSpan(first + 1), parts[1..^1]);
            }

            double total = Vectors.Sum(parts);
            terms[row] += total;
            if (_weights[row] != 0 && model.IsFitted)
            {
                // Hazards count from the entry, so the first period's also lowers every later weight.
                parts[0] -= total;
                double weightedRisk = _weights[row] * model.Cox.Risks[member];
                AddTo(inBaseline.AsSpan(first, parts.Length), weightedRisk, parts);
                AddTo(inMarginal.AsSpan(first, parts.Length), -_weights[row], parts);
                inLinear[member] = weightedRisk * Vectors.Dot(parts, model.Baseline.AsSpan(first));
            }
        }

        model.AddInfluence(Rows, inBaseline, inMarginal, inLinear, terms);
    }

    private static void AddTo(Span<double> sums, double factor, ReadOnlySpan<double> values) =>
        Vectors.AddMultiple(sums, factor, values, sums);

    private Mark EntryOf(int row) => new(FollowUp.EntryTimeOf(row), FollowUp.Grid.EntryOf(row));

    private Mark ExitOf(int row) => new(FollowUp.Times[row], FollowUp.Grid.Exits[row]);

    [MethodImpl(Lanes.Hot)]
    private void AddMember(int member, double weight)
    {
        int row = Rows[member];
        int first = model.Times.FirstPeriods[member];
        Span<double> factors = model.WeightsOf(member, _factors);
        int last = first + factors.Length - 1;
        Mark entry = EntryOf(row);
        Mark lastStart = last == first ? entry : _periods[last].Start;
        Total += weight;
        AddStay(lastStart, ExitOf(row), FollowUp.EndingOf(row), weight * factors[^1]);
        if (last > first)
        {
            AddStay(entry, _periods[first].End, Ending.Censored, weight * factors[0]);
            AddTo(_throughout.AsSpan(first + 1, factors.Length - 2), weight, factors[1..^1]);
        }
    }

    private void AddStay(Mark from, Mark to, Ending ending, double weight)
    {
        PersonTime += weight * (to.Time - from.Time);
        AddStay(from.Place, to.Place, ending, weight);
    }
}
