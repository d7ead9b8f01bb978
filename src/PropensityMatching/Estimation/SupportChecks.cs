namespace PropensityMatching;

/// <summary>
/// Checks that each arm has enough rows, clusters and events. With too few, the arm's share of the variance is simply
/// missed, and the interval is far too short.
/// </summary>
internal sealed class SupportChecks(SampleWeights sample, List<StudyWarning> warnings)
{
    private const int Enough = 10;
    private const double EnoughInTail = 5;

    // Below this effective size one row or cluster has over three quarters of its arm's weight.
    private const double LeastEffectiveSize = 1.6;

    public void OfSamplingUnits()
    {
        int[]? clusters = sample.Settings.Survey?.Clusters is null ? null : sample.Cohort.Survey?.ClusterOfRow;
        string unit = clusters is null ? "row" : "cluster";
        Check(arm => sample.UsedRows(arm).Select(row => clusters?[row] ?? row).Distinct(), fewest: 2, unit);

        for (int arm = 0; arm < 2; arm++)
        {
            OfEffectiveSize(arm, EffectiveSize(arm, clusters), unit);
        }
    }

    public void OfEvents(Func<int, bool> isEvent, string name, string when = "") =>
        Check(arm => sample.UsedRows(arm).Where(isEvent), fewest: 1, name, when);

    public void OfTails(double[] probabilities)
    {
        double size = ArmMoments.OfBothArms(sample.Weights, sample.Cohort).Min(arm => arm.EffectiveSize);
        double[] extreme = Array.FindAll(
            probabilities, probability => size * Math.Min(probability, 1 - probability) < EnoughInTail);
        if (extreme.Length > 0)
        {
            warnings.Add(
                WarningCode.FewObservations,
                $"An arm has under {EnoughInTail} effective rows beyond the quantile at "
                    + $"{Phrases.List(extreme.Select(Phrases.Exact))}, so the interval there may be far too short.");
        }
    }

    private void Check(Func<int, IEnumerable<int>> items, int fewest, string name, string when = "")
    {
        for (int arm = 0; arm < 2; arm++)
        {
            int count = items(arm).Take(Enough).Count();
            string finding = $"The {Cohort.NameOf(arm)} arm has {Phrases.Count(count, name, $"{name}s")}{when}";
            if (count < fewest)
            {
                throw new EstimationException(
                    $"{finding}, so its variance cannot be estimated. VarianceMethod.None gives the estimate alone.");
            }

            if (count < Enough)
            {
                warnings.Add(WarningCode.FewObservations, $"{finding}, so the interval may be far too short.");
            }
        }
    }

    private double EffectiveSize(int arm, int[]? clusters)
    {
        if (clusters is null)
        {
            return new ArmMoments(sample.Weights, sample.Cohort.Arms[arm]).EffectiveSize;
        }

        double[] weights = sample.WeightsOf(arm, Arrays.Uninitialized<double>(sample.Cohort.Count));
        double[] totals = new RowGroups(clusters, sample.Cohort.SamplingUnits.ClusterCount).Totals(weights);
        return Math.Pow(Vectors.Sum(totals), 2) / Vectors.Dot(totals, totals);
    }

    private static void OfEffectiveSize(int arm, double size, string unit)
    {
        if (size < LeastEffectiveSize)
        {
            throw new EstimationException(
                $"The weights leave the {Cohort.NameOf(arm)} arm an effective size of {Phrases.Fixed(size, 1)}: one "
                    + $"{unit} stands for nearly all of it, so its variance cannot be estimated. Compare only rows "
                    + "where the arms overlap. VarianceMethod.None gives the estimate alone.");
        }
    }
}
