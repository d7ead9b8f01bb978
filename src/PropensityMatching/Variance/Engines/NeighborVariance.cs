namespace PropensityMatching;

/// <summary>
/// Appendix B of Wang et al. for the ATE: V_G − cᵀI⁻¹c, with conditional moments from each row's nearest neighbour in
/// its own arm. The control term of c is subtracted, and the factor k + k² is K² + 2K − K′, which holds for any M.
/// </summary>
internal sealed class NeighborVariance
{
    private readonly SampleWeights _sample;
    private readonly MatchedRows _matches;
    private readonly int[] _neighbors;
    private readonly double[] _squaredShares;
    private readonly EstimatingEquations? _score;

    private NeighborVariance(FittedSample fit)
    {
        ScoreFit propensity = fit.Scores.Propensity[0];
        _sample = fit.Sample;
        _matches = fit.Weigher.Matches!;
        _score = propensity.Equations;
        var order = new UnitOrder(() => fit.Cohort.ContentRanks);
        var line = new ScoreLine(propensity.Means, fit.Cohort.IsTreated, _matches.Strata, _sample.Execution, order);
        _neighbors = line.NearestInOwnArm();
        _squaredShares = Arrays.Zeroed<double>(fit.Cohort.Count);
        Array.ForEach(_matches.ByDonorArm, matches => matches?.AddSquaredShares(_squaredShares));
    }

    public static Uncertainty Estimate(EffectMeasure measure)
    {
        var variance = new NeighborVariance(measure.Fit);
        var terms = new ErrorTerms(measure, value => measure.Linearize(value).Terms);
        return contrast => new Spread(variance.Of(terms.Of(contrast)));
    }

    private double Of(double[] terms)
    {
        double variance = WithKnownScore(terms) - GainFromEstimatingScore(terms);
        return variance >= 0
            ? variance
            : throw new EstimationException(
                "The published form of the asymptotic variance is negative for this data. Use "
                    + "VarianceMethod.Asymptotic() without WithPublishedForm, which never is.");
    }

    // V_G.
    private double WithKnownScore(double[] terms)
    {
        double[] imputed = Arrays.Zeroed<double>(terms.Length);
        Array.ForEach(_matches.ByDonorArm, matches => matches?.MeanOverDonors(terms, imputed));
        double variance = 0;
        for (int row = 0; row < terms.Length; row++)
        {
            double own = _sample.TargetWeights[row];
            double received = _sample.Weights[row] - own;
            variance += own * Math.Pow(terms[row] + imputed[row], 2);
            if (_neighbors[row] >= 0)
            {
                double gap = terms[row] - terms[_neighbors[row]];
                variance += ((received * (received + (2 * own))) - _squaredShares[row]) * gap * gap / 2;
            }
        }

        return variance;
    }

    // cᵀI⁻¹c. A row's covariance ½ (x − x′)(H − H′) stands for itself and for the rows that it is matched to.
    private double GainFromEstimatingScore(double[] terms)
    {
        if (_score is null)
        {
            return 0;
        }

        double[] loadings = Arrays.Zeroed<double>(terms.Length);
        for (int row = 0; row < terms.Length; row++)
        {
            int neighbor = _neighbors[row];
            if (neighbor >= 0)
            {
                double loading = _sample.Weights[row] * _score.Residuals[row] * (terms[row] - terms[neighbor]) / 2;
                loadings[row] += loading;
                loadings[neighbor] -= loading;
            }
        }

        return _score.InverseForm(loadings, _score.ExpectedInformation());
    }
}
