using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Scales each arm of each score stratum up to the stratum's share of the target population.</summary>
internal sealed class StratumWeigher(SampleWeights sample, ScoreFit propensity, int strata, StratumWeigher? full)
    : Weigher(sample)
{
    // [arm][stratum]: the total row weight.
    private readonly double[][] _totals = Vectors.Zeros(2, strata);

    /// <summary>Each row's stratum, from 0 for the lowest scores.</summary>
    public override int[] Groups { get; } = Arrays.Zeroed<int>(sample.Cohort.Count);

    protected override bool MayHaveLostRows => true;

    public override void Weigh(int[]? copies)
    {
        // Cuts among all rows would put most of a rare arm in one stratum, and leave much confounding within it.
        Sample.TargetRowWeights(Sample.TargetWeights);
        ScoreStrata.Cut(propensity.Means, Sample.TargetWeights, strata, Groups);
        WeighWithin(Groups);
    }

    public override Weigher For(SampleWeights replica, ScoreSet scores) =>
        new StratumWeigher(replica, scores.Propensity[0], strata, this);

    public override void Reweigh(double[] multipliers) => WeighWithin((full ?? this).Groups);

    public override RowStatus StatusOf(int row) =>
        Sample.Weights[row] > 0 ? RowStatus.Used
        : Sample.Settings.Targets(Cohort.ArmOf(row)) ? RowStatus.StratumLacksArm
        : RowStatus.NotNeeded;

    public override void Review(List<StudyWarning> warnings)
    {
        base.Review(warnings);
        string[] lacking =
        [
            .. from stratum in Enumerable.Range(0, strata)
               from arm in Enumerable.Range(0, 2)
               where _totals[arm][stratum] == 0 && _totals[1 - arm][stratum] > 0
               select $"stratum {stratum + 1} has no {Cohort.NameOf(arm)} rows",
        ];
        if (lacking.Length > 0)
        {
            warnings.Add(
                WarningCode.StratumLacksArm, $"Left out of the {strata} score strata: {Phrases.List(lacking)}.");
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void WeighWithin(int[] stratumOfRow)
    {
        double[] rowWeights = Sample.RowWeights;
        Array.ForEach(_totals, Array.Clear);
        for (int row = 0; row < rowWeights.Length; row++)
        {
            _totals[Cohort.ArmOf(row)][stratumOfRow[row]] += rowWeights[row];
        }

        ReadOnlySpan<double> targeted = [Sample.Settings.Targets(0) ? 1 : 0, Sample.Settings.Targets(1) ? 1 : 0];
        for (int row = 0; row < rowWeights.Length; row++)
        {
            int stratum = stratumOfRow[row];
            int arm = Cohort.ArmOf(row);
            double controls = _totals[Cohort.Control][stratum];
            double treated = _totals[Cohort.Treated][stratum];
            bool hasBothArms = controls > 0 && treated > 0;
            double target = (targeted[Cohort.Control] * controls) + (targeted[Cohort.Treated] * treated);
            Sample.Weights[row] = hasBothArms ? rowWeights[row] * (target / _totals[arm][stratum]) : 0;
            Sample.TargetWeights[row] = hasBothArms ? rowWeights[row] * targeted[arm] : 0;
        }
    }
}
