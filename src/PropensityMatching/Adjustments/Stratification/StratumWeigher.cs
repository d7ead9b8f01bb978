using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Scales each arm of each score stratum up to the stratum's share of the target population.</summary>
internal sealed class StratumWeigher(SampleWeights sample, ScoreFit propensity, int strata, StratumWeigher? full)
    : Weigher(sample)
{
    private readonly double[] _totals = new double[2 * strata];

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
            .. Enumerable
                .Range(0, 2 * strata)
                .Where(cell => _totals[cell] == 0 && _totals[cell ^ 1] > 0)
                .Select(cell => $"stratum {(cell / 2) + 1} has no {Cohort.NameOf(cell % 2)} rows"),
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
        Array.Clear(_totals);
        for (int row = 0; row < rowWeights.Length; row++)
        {
            _totals[(2 * stratumOfRow[row]) + Cohort.ArmOf(row)] += rowWeights[row];
        }

        ReadOnlySpan<double> targeted = [Sample.Settings.Targets(0) ? 1 : 0, Sample.Settings.Targets(1) ? 1 : 0];
        for (int row = 0; row < rowWeights.Length; row++)
        {
            (int first, int arm) = (2 * stratumOfRow[row], Cohort.ArmOf(row));
            bool complete = _totals[first] > 0 && _totals[first + 1] > 0;
            double target = (targeted[0] * _totals[first]) + (targeted[1] * _totals[first + 1]);
            Sample.Weights[row] = complete ? rowWeights[row] * (target / _totals[first + arm]) : 0;
            Sample.TargetWeights[row] = complete ? rowWeights[row] * targeted[arm] : 0;
        }
    }
}
