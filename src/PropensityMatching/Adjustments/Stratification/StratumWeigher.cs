using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Scales each arm of each stratum up to the stratum's share of the target population.</summary>
internal abstract class StratumWeigher(SampleWeights sample, RowGroups strata) : Weigher(sample)
{
    /// <summary>Each row's stratum.</summary>
    public override int[] Groups => strata.GroupOfRow;

    protected RowGroups Strata => strata;

    /// <summary>For each arm and stratum, the total row weight.</summary>
    protected double[][] Totals { get; } = Vectors.Zeros(2, strata.Count);

    protected override bool MayHaveLostRows => true;

    public override RowStatus StatusOf(int row) =>
        Sample.Weights[row] > 0 ? RowStatus.Used
        : Sample.Settings.Targets(Cohort.ArmOf(row)) ? RowStatus.StratumLacksArm
        : RowStatus.NotNeeded;

    [MethodImpl(Lanes.Hot)]
    protected void WeighWithin(int[] stratumOfRow)
    {
        double[] rowWeights = Sample.RowWeights;
        Array.ForEach(Totals, Array.Clear);
        for (int row = 0; row < rowWeights.Length; row++)
        {
            Totals[Cohort.ArmOf(row)][stratumOfRow[row]] += rowWeights[row];
        }

        ReadOnlySpan<double> targeted = [Sample.Settings.Targets(0) ? 1 : 0, Sample.Settings.Targets(1) ? 1 : 0];
        for (int row = 0; row < rowWeights.Length; row++)
        {
            int stratum = stratumOfRow[row];
            int arm = Cohort.ArmOf(row);
            double controls = Totals[Cohort.Control][stratum];
            double treated = Totals[Cohort.Treated][stratum];
            bool hasBothArms = controls > 0 && treated > 0;
            double target = (targeted[Cohort.Control] * controls) + (targeted[Cohort.Treated] * treated);
            Sample.Weights[row] = hasBothArms ? rowWeights[row] * (target / Totals[arm][stratum]) : 0;
            Sample.TargetWeights[row] = hasBothArms ? rowWeights[row] * targeted[arm] : 0;
        }
    }
}
