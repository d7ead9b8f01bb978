namespace PropensityMatching;

/// <summary>
/// Checks that each arm has enough rows, clusters and events. With too few, the arm's share of the variance is simply
/// missed, and the interval is far too short.
/// </summary>
internal sealed class SupportChecks(SampleWeights sample, List<StudyWarning> warnings)
{
    private const int Enough = 10;
    private const double EnoughInTail = 5;

    public void OfSamplingUnits()
    {
        int[]? clusters = sample.Settings.Survey?.Clusters is null ? null : sample.Cohort.Survey?.ClusterOfRow;
        Check(
            arm => sample.UsedRows(arm).Select(row => clusters?[row] ?? row).Distinct(),
            fewest: 2,
            clusters is null ? "row" : "cluster");
    }

    public void OfEvents(Func<int, bool> isEvent, string name, string when = "") =>
        Check(arm => sample.UsedRows(arm).Where(isEvent), fewest: 1, name, when);

    public void OfTails(double[] probabilities)
    {
        double size = ArmMoments.OfBothArms(sample.Weights, sample.Cohort).Min(arm => arm.EffectiveSize);
        if (
            Array.FindAll(probabilities, probability => size * Math.Min(probability, 1 - probability) < EnoughInTail)
            is [_, ..] extreme)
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
}
