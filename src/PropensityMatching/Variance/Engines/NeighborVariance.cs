namespace PropensityMatching;

/// <summary>
/// Appendix B of Wang et al. for the ATE: V_G − cᵀI⁻¹c, with conditional moments from each row's nearest neighbour in
/// its own arm. The control term of c is subtracted, and the factor k + k² is K² + 2K − K′, which holds for any M.
/// </summary>
internal sealed class NeighborVariance
{
    private readonly WeightedSample _sample;
    private readonly MatchWeigher _matches;
    private readonly int[] _neighbors;
    private readonly double[] _squaredShares;
    private readonly (ScoreLikelihood Likelihood, Cholesky Information)? _score;

    private NeighborVariance(WeightedSample sample)
    {
        (_sample, _matches) = (sample, (MatchWeigher)sample.Weigher);
        _neighbors = new ScoreLine(
            sample.Propensity[0].Means,
            sample.Cohort.IsTreated,
            _matches.Strata,
            sample.Execution).NearestInOwnArm();
        _squaredShares = Arrays.Zeroed<double>(sample.Cohort.Count);
        Array.ForEach(_matches.ByDonorArm, matches => matches?.AddSquaredShares(_squaredShares));
        if (sample.Propensity[0] is BinaryScoreFit fit)
        {
            var likelihood = new ScoreLikelihood(fit, sample.Cohort, sample.Execution);
            _score = (likelihood, likelihood.ExpectedInformation());
        }
    }

    public static Uncertainty Estimate(EffectMeasure measure)
    {
        var variance = new NeighborVariance(measure.Sample);
        double[][] terms = Array.ConvertAll(measure.Linearize(), influence => influence.Terms);
        return contrast => new Spread(variance.Of(contrast.Combine(terms, measure.Values)));
    }

    private double Of(double[] terms)
    {
        double[] imputed = Arrays.Zeroed<double>(terms.Length),
            covariances = Arrays.Zeroed<double>(terms.Length);
        Array.ForEach(_matches.ByDonorArm, matches => matches?.MeanOverDonors(terms, imputed));
        double variance = 0;
        for (int row = 0; row < terms.Length; row++)
        {
            double own = _sample.TargetWeights[row],
                received = _sample.Weights[row] - own;
            variance += own * Math.Pow(terms[row] + imputed[row], 2);
            if (_neighbors[row] is int neighbor and >= 0)
            {
                double gap = terms[row] - terms[neighbor];
                variance += ((received * (received + (2 * own))) - _squaredShares[row]) * gap * gap / 2;

                // The row's covariance ½ (x − x′)(H − H′) stands for itself and for the rows that it is matched to.
                double loading = _sample.Weights[row] * (_score?.Likelihood.Slopes[row] ?? 0) * gap / 2;
                covariances[row] += loading;
                covariances[neighbor] -= loading;
            }
        }

        variance -= _score?.Likelihood.InverseForm(covariances, _score.Value.Information) ?? 0;
        return variance >= 0
            ? variance
            : throw new EstimationException(
                "The published form of the asymptotic variance is negative for this data. Use "
                    + "VarianceMethod.Asymptotic() without WithPublishedForm, which never is.");
    }
}
