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

    /// <summary>What the methods must add to the variance's name; null if the limits are its own.</summary>
    public string? DescriptionOfLimits { get; private set; }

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

    /// <summary>Checks the events behind risks or rates.</summary>
    /// <param name="tallies">The events behind each value.</param>
    /// <param name="areCounted">Whether the limits will allow for few events, which percentiles do not.</param>
    public void OfEvents(EventTally[] tallies, bool areCounted)
    {
        if (Array.TrueForAll(tallies, tally => tally.Events == 0))
        {
            throw new EstimationException(
                $"Neither arm has an event{tallies[^1].When} among the rows that the adjustment uses, so there is "
                    + "nothing to compare.");
        }

        if (areCounted && Array.Exists(tallies, tally => tally.HasFew))
        {
            DescriptionOfLimits = ", with limits that allow for few events";
        }

        foreach (IGrouping<int, EventTally> arm in tallies.GroupBy(tally => tally.Arm))
        {
            OfCount([.. arm], tally => tally.Events, "event", areCounted);
            OfCount([.. arm], tally => tally.NonEvents ?? Enough, "non-event", areCounted);
        }
    }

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

    // Of an arm's several times, the one with most events speaks for those with fewer.
    private void OfCount(EventTally[] ofArm, Func<EventTally, int> countOf, string name, bool areCounted)
    {
        if (ofArm.Where(tally => countOf(tally) < Enough).MaxBy(countOf) is not EventTally scarce)
        {
            return;
        }

        int count = countOf(scarce);
        string counted = scarce.AreRecurrent
            ? $"events in {Phrases.Count(count, "row", "rows")}"
            : Phrases.Count(count, name, $"{name}s");
        string finding = $"The {sample.Cohort.Describe(scarce.Arm)} arm has {counted}{scarce.When}";
        if (!areCounted && Array.TrueForAll(ofArm, tally => countOf(tally) == 0))
        {
            throw new EstimationException(
                $"{finding}, which no replicate can change. Call WithWaldInterval on the variance method.");
        }

        warnings.Add(WarningCode.FewObservations, (areCounted, count) switch
        {
            (false, _) => $"{finding}, so a percentile interval may be far too short. Call WithWaldInterval on the "
                + "variance method.",
            (_, 0) => $"{finding}, so the data bound a ratio on one side only. Report that limit, and the difference.",
            _ => $"{finding}, so the limits come from the counts, and the standard errors say little.",
        });
    }

    private void Check(Func<int, IEnumerable<int>> items, int fewest, string name, string when = "")
    {
        for (int arm = 0; arm < 2; arm++)
        {
            int count = items(arm).Take(Enough).Count();
            string finding =
                $"The {sample.Cohort.Describe(arm)} arm has {Phrases.Count(count, name, $"{name}s")}{when}";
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

    private void OfEffectiveSize(int arm, double size, string unit)
    {
        if (size < LeastEffectiveSize)
        {
            throw new EstimationException(
                $"The weights leave the {sample.Cohort.Describe(arm)} arm an effective size of "
                    + $"{Phrases.Fixed(size, 1)}: one {unit} stands for nearly all of it, so its variance cannot be "
                    + "estimated. Compare only rows where the arms overlap. VarianceMethod.None gives the estimate "
                    + "alone.");
        }
    }
}
