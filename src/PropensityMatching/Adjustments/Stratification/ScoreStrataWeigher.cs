namespace PropensityMatching;

/// <summary>Weighs within strata of the score, which are numbered from 0 for the lowest.</summary>
internal sealed class ScoreStrataWeigher(SampleWeights sample, ScoreFit propensity, int strata, Weigher? full)
    : StratumWeigher(sample, new RowGroups(Arrays.Zeroed<int>(sample.Cohort.Count), strata))
{
    public override void Weigh(int[]? copies)
    {
        // Cuts among all rows would put most of a rare arm in one stratum, and leave much confounding within it.
        Sample.TargetRowWeights(Sample.TargetWeights);
        ScoreStrata.Cut(propensity.Means, Sample.TargetWeights, strata, Groups);
        WeighWithin(Groups);
    }

    public override Weigher For(SampleWeights replica, ScoreSet scores) =>
        new ScoreStrataWeigher(replica, scores.Propensity[0], strata, this);

    public override void Reweigh(double[] multipliers) => WeighWithin((full ?? this).Groups!);

    public override void Review(List<StudyWarning> warnings)
    {
        base.Review(warnings);
        string[] lacking =
        [
            .. from stratum in Enumerable.Range(0, strata)
               from arm in Enumerable.Range(0, 2)
               where Totals[arm][stratum] == 0 && Totals[1 - arm][stratum] > 0
               select $"stratum {stratum + 1} has no {Cohort.NameOf(arm)} rows",
        ];
        if (lacking.Length > 0)
        {
            warnings.Add(
                WarningCode.StratumLacksArm, $"Left out of the {strata} score strata: {Phrases.List(lacking)}.");
        }
    }
}
