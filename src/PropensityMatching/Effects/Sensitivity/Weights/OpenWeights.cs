using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The part of each adjusted weight that hidden bias can change. A weight v is the row's own place in the target, st,
/// plus what it carries for the other arm, which is st times the odds against its own treatment. If those odds are
/// truly z times the fitted ones, the weight should be v(1 + (z − 1) share), with share = 1 − st / v. The scale s is 1,
/// or the arm's part of the sample where the weights are stabilized or there are none.
/// </summary>
internal sealed class OpenWeights : IFittedStep
{
    // Each arm's log s, which is an output so that the estimate's derivative in it can be kept.
    private readonly double[] _logScales = new double[2];
    private readonly bool _isScaled;

    public OpenWeights(FittedSample fit)
    {
        Fit = fit;
        Shares = Arrays.Zeroed<double>(fit.Cohort.Count);
        _isScaled = fit.Settings.Adjustment is NoAdjustment or WeightingAdjustment { IsStabilized: true };
        Adjusted = BeforeLaterSteps(fit).Sample;
    }

    public FittedSample Fit { get; }

    public double[] Shares { get; }

    // Before any later step, such as attrition, has multiplied them.
    private SampleWeights Adjusted { get; }

    /// <summary>Finds the shares of the sample's present weights.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Update()
    {
        double[] weights = Adjusted.Weights;
        double[] targets = Adjusted.TargetWeights;
        Array.Clear(Shares);
        for (int arm = 0; arm < 2; arm++)
        {
            double[] members = Fit.Cohort.Arms[arm];
            double scale = _isScaled ? Vectors.Dot(Adjusted.RowWeights, members) / Vectors.Sum(Adjusted.RowWeights) : 1;
            _logScales[arm] = Math.Log(scale);
            for (int row = 0; row < weights.Length && Fit.Settings.Imputes(arm); row++)
            {
                // Balancing can leave a row less than its own weight, and it then carries nothing for others.
                double carried = weights[row] - (scale * targets[row]);
                double share = targets[row] == 0 ? 1 : carried > 0 ? carried / weights[row] : 0;
                Shares[row] += members[row] * share;
            }
        }
    }

    /// <summary>Writes the weights under which each row's odds are the fitted ones times a factor.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Weigh(double[] odds, double[] weights)
    {
        double[] adjusted = Fit.Sample.Weights;
        for (int row = 0; row < weights.Length; row++)
        {
            weights[row] = adjusted[row] * (1 + ((odds[row] - 1) * Shares[row]));
        }
    }

    /// <summary>
    /// Turns the derivatives in the weights of <see cref="Weigh"/> into an influence. Overwrites them.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public Influence Linearize(int arm, double[] odds, double[] terms)
    {
        // The engines for matches and strata read only the weights, so there the shares count as fixed. That leaves the
        // noise of the match counts in the terms, and errs towards a longer interval.
        bool sharesMove = Fit.Settings.Traits.IsSmooth && Fit.Settings.Imputes(arm) && Fit.Settings.Targets(arm);
        Influence throughShares = sharesMove ? ThroughShares(arm, odds, terms) : new Influence(terms);
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] *= 1 + ((odds[row] - 1) * Shares[row]);
        }

        return throughShares;
    }

    // A row moves the log of its arm's part s of the sample by w(W − s) / (sΣw).
    public void Differentiate(Derivatives derivatives)
    {
        if (!_isScaled || derivatives.In(_logScales) is not double[] byLogScale)
        {
            return;
        }

        double[] rowWeights = Adjusted.RowWeights;
        for (int arm = 0; arm < 2; arm++)
        {
            double scale = Math.Exp(_logScales[arm]);
            double[] terms = Arrays.Uninitialized<double>(rowWeights.Length);
            Vectors.Rescale(Fit.Cohort.Arms[arm], scale, byLogScale[arm] / (scale * Vectors.Sum(rowWeights)), terms);
            Vectors.Multiply(terms, rowWeights, terms);
            derivatives.AddRowTerms(terms);
        }
    }

    private static FittedSample BeforeLaterSteps(FittedSample fit) =>
        fit.LastReweighting is ReweightingStep last ? BeforeLaterSteps(last.Before) : fit;

    // A share rises by 1 − share with log v, and falls as much with log t and with log s.
    [MethodImpl(Lanes.Hot)]
    private Influence ThroughShares(int arm, double[] odds, double[] terms)
    {
        double[] byWeight = Arrays.Zeroed<double>(terms.Length);
        double[] byTarget = Arrays.Zeroed<double>(terms.Length);
        double[] byLogScale = new double[2];
        double[] final = Fit.Sample.Weights;
        double[] adjusted = Adjusted.Weights;
        double[] targets = Adjusted.TargetWeights;
        for (int row = 0; row < terms.Length; row++)
        {
            if (Shares[row] is > 0 and < 1)
            {
                double byLog = terms[row] * final[row] * (odds[row] - 1) * (1 - Shares[row]);
                byWeight[row] = byLog / adjusted[row];
                byTarget[row] = -byLog / targets[row];
                byLogScale[arm] -= byLog;
            }
        }

        Dependence[] others = [new(adjusted, byWeight), new(targets, byTarget)];
        return new Influence(terms) { Others = _isScaled ? [.. others, new(_logScales, byLogScale)] : others };
    }
}
