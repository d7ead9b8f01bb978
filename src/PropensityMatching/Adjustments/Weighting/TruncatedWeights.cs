namespace PropensityMatching;

/// <summary>
/// Turns one sample's weights v = wu into w min(u, c), where w is the row weight and u the inverse probability factor.
/// An arm that is itself the target keeps its weights. A quantile c is the least u at which the other rows' w reach
/// that share q of their total, and its estimation enters the variance.
/// </summary>
internal sealed class TruncatedWeights(SampleWeights sample, Truncation truncation)
{
    // Shares and factors this near are equal, so that rounding decides nothing.
    private const double Rounding = 1e-10;

    // For each row that can be capped, its u and w; zero for the others.
    private readonly double[] _factors = Arrays.Zeroed<double>(sample.Cohort.Count);
    private readonly double[] _counted = Arrays.Zeroed<double>(sample.Cohort.Count);
    private readonly double[] _armScales =
        truncation.GrowsWithArm ? ArmScales(sample.Cohort) : Vectors.Filled(sample.Cohort.Arms.Length, 1);
    private int[] _ascending = [];
    private double _cap;

    /// <summary>Caps the sample's weights in place.</summary>
    public void Apply()
    {
        double[] weights = sample.Weights;
        int target = sample.Settings.TargetArm ?? -1;
        for (int row = 0; row < weights.Length; row++)
        {
            bool counts = weights[row] != 0 && sample.Cohort.ArmOf(row) != target;
            _counted[row] = counts ? sample.RowWeights[row] : 0;
            _factors[row] = counts ? weights[row] / _counted[row] : 0;
        }

        _ascending = truncation.IsQuantile ? Sorting.Order(_factors) : [];
        _cap = truncation.IsQuantile ? QuantileAt(truncation.Value) : truncation.Value;
        for (int row = 0; row < weights.Length; row++)
        {
            if (IsCapped(row))
            {
                weights[row] = _counted[row] * CapOf(row);
            }
        }
    }

    /// <summary>
    /// Turns derivatives in the log of each capped weight into those in log u, in place. A capped row no longer moves
    /// with its own score, but with the cap.
    /// </summary>
    public void PassBack(Derivatives derivatives, double[] byLogWeight)
    {
        double byLogCap = 0;
        for (int row = 0; row < byLogWeight.Length; row++)
        {
            if (IsCapped(row))
            {
                byLogCap += byLogWeight[row];
                byLogWeight[row] = 0;
            }
        }

        if (truncation.IsQuantile && byLogCap != 0)
        {
            PassThroughQuantile(derivatives, byLogWeight, byLogCap);
        }
    }

    /// <summary>Reports a cap that the caller did not ask for, if it took effect.</summary>
    public void Review(List<StudyWarning> warnings)
    {
        int capped = truncation.GrowsWithArm ? Enumerable.Range(0, _factors.Length).Count(IsCapped) : 0;
        if (capped > 0)
        {
            warnings.Add(
                WarningCode.ConcentratedWeights,
                $"The learned score is so near 0 or 1 in {Phrases.Count(capped, "row", "rows")} that the weight there "
                    + "was capped at 2√n times the mean of an arm of n rows. The estimate leans on the prognostic "
                    + "model for such rows. Check the overlap, or state another cap with WithTruncation.");
        }
    }

    // √n times the mean u, which is the target's total row weight over the arm's.
    private static double[] ArmScales(Cohort cohort)
    {
        double[] totals = Array.ConvertAll(cohort.Arms, members => Vectors.Dot(cohort.Weights, members));
        double ofTarget = cohort.Settings.TargetArm is int target ? totals[target] : totals.Sum();
        return [.. totals.Select((total, arm) => Math.Sqrt(cohort.ArmCounts[arm]) * ofTarget / total)];
    }

    private double CapOf(int row) => _cap * _armScales[sample.Cohort.ArmOf(row)];

    private bool IsCapped(int row) => _factors[row] > CapOf(row) * (1 + Rounding);

    // The cap solves Σ w(q − [u ≤ c]) = 0. So a row moves log c by w(q − [u ≤ c]) / Σw times the slope of the quantile
    // function, and the scores move it as they move the rows near it. Both are taken from a window about q.
    private void PassThroughQuantile(Derivatives derivatives, double[] byLogFactor, double byLogCap)
    {
        double probability = truncation.Value;
        double reach = (1 - probability) / 2;
        double lowest = QuantileAt(probability - reach);
        double highest = QuantileAt(probability + reach);
        double slope = Math.Log(highest / lowest) / (2 * reach);

        bool IsNear(int row) => _factors[row] >= lowest * (1 - Rounding) && _factors[row] <= highest * (1 + Rounding);
        double total = Vectors.Sum(_counted);
        double totalNear = _counted.Where((_, row) => IsNear(row)).Sum();
        double shareCapped = _counted.Where((_, row) => IsCapped(row)).Sum() / total;

        double[] terms = Arrays.Uninitialized<double>(byLogFactor.Length);
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] = byLogCap * slope * _counted[row] * ((IsCapped(row) ? 1 : 0) - shareCapped) / total;
            byLogFactor[row] += IsNear(row) ? byLogCap * _counted[row] / totalNear : 0;
        }

        derivatives.AddRowTerms(terms);
    }

    private double QuantileAt(double probability)
    {
        double wanted = (probability - Rounding) * Vectors.Sum(_counted);
        double reached = 0;
        foreach (int row in _ascending)
        {
            reached += _counted[row];
            if (reached >= wanted)
            {
                return _factors[row];
            }
        }

        return double.PositiveInfinity;
    }
}
