using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Each unit's term in the error of one estimate. With H the derivative in the log of a clone's weight in a period, a
/// unit's own term is the sum of its H. The derivative in the log of a row's factor is the sum of H over the clones
/// that span the row, in its period and the later ones, so one backward sum along each clone gives them all.
/// </summary>
internal sealed class UnitTerms(CloneTallies tallies, PeriodSlopes?[] slopes, Allowance allowance)
{
    private readonly PersonPeriods _rows = tallies.Clones.Rows;
    private readonly TrialModels _models = tallies.Models;

    public double[] Compute(Execution execution)
    {
        double[] terms = new double[_rows.UnitCount];

        // The models have one place for the derivatives, and curves may be read from several threads.
        lock (_models)
        {
            double[] byTreatment = _models.ByTreatment;
            double[] byLoss = _models.ByLoss;
            execution.For(_rows.BlockCount, (block, _) => Sweep(block, terms, byTreatment, byLoss));
            if (allowance != Allowance.FixedWeights)
            {
                _models.AddTerms(terms, allowsForLeverage: allowance == Allowance.ModelsAndLeverage);
            }
        }

        return terms;
    }

    [MethodImpl(Lanes.Hot)]
    private void Sweep(int block, double[] terms, double[] byTreatment, double[] byLoss)
    {
        (int first, int end) = _rows.RowsOfBlock(block);
        byTreatment.AsSpan(first..end).Clear();
        byLoss.AsSpan(first..end).Clear();
        for (int arm = 0; arm < 2; arm++)
        {
            if (slopes[arm] is not null)
            {
                SweepArm(block, arm, terms, byTreatment, byLoss);
            }
        }

        // The factor 1 / (1 − p) for not being lost has the derivative p in the logit, on the log scale.
        if (_models.LossChances is double[] losses)
        {
            Vectors.Multiply(byLoss.AsSpan(first..end), losses.AsSpan(first..end), byLoss.AsSpan(first..end));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SweepArm(int block, int arm, double[] terms, double[] byTreatment, double[] byLoss)
    {
        var walker = new CloneWalker(tallies.Clones, _models);
        PeriodSlopes ofArm = slopes[arm]!;
        double[] atRisk = ofArm.AtRisk;
        double[] treated = _rows.Treated;
        double[] chances = _models.TreatmentChances ?? treated;
        double[] unitWeights = new double[atRisk.Length];
        double[] unitTerms = new double[atRisk.Length];
        for ((int unit, int units) = _rows.UnitsIn(block); unit < units; unit++)
        {
            int reach = 0;
            for ((int person, int persons) = _rows.PersonsIn(unit); person < persons; person++)
            {
                foreach (ref readonly Clone clone in walker.ClonesOf(person, arm))
                {
                    if (clone.Length == 0)
                    {
                        continue;
                    }

                    ReadOnlySpan<double> weights = walker.WeightsOf(clone);
                    double ofEnding = ofArm.OfEnding(_rows.RowMarks[clone.LastRow], clone.Length - 1);
                    double later = 0;
                    for (int period = weights.Length - 1; period >= 0; period--, ofEnding = 0)
                    {
                        int row = clone.Start + period;
                        double term = weights[period] * (atRisk[period] + ofEnding);
                        unitWeights[period] += weights[period];
                        unitTerms[period] += term;
                        byLoss[row] += later;

                        // A capped weight no longer moves with the models. The factor 1 / P(A) has the slope p − A.
                        later += weights[period] < walker.Cap ? term : 0;
                        byTreatment[row] += clone.IsFree(period) ? 0 : later * (chances[row] - treated[row]);
                    }

                    byTreatment[clone.Start] += walker.IsTilted ? later * (1 - chances[clone.Start]) : 0;
                    reach = Math.Max(reach, clone.Length);
                }
            }

            terms[unit] += TakeOwnTerm(tallies[arm], unitWeights.AsSpan(0, reach), unitTerms);
        }
    }

    // Leaving a unit out moves a period's hazard by its term over 1 − h, with h its share of the weight at risk.
    [MethodImpl(Lanes.Inline)]
    private double TakeOwnTerm(PeriodTally[] totals, Span<double> unitWeights, double[] unitTerms)
    {
        double sum = 0;
        for (int period = 0; period < unitWeights.Length; period++)
        {
            double share = allowance == Allowance.ModelsAndLeverage ? unitWeights[period] / totals[period].Weight : 0;
            sum += unitTerms[period] * Leverage.Inflation(share);
            unitWeights[period] = 0;
            unitTerms[period] = 0;
        }

        return sum;
    }
}
