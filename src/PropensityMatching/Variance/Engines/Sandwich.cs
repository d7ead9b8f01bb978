using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Variances that sum the squares of the rows' influence, by matched set or by survey cluster.</summary>
internal static class Sandwich
{
    /// <summary>Takes the weights as fixed.</summary>
    public static Uncertainty Robust(EffectMeasure measure) =>
        Across(measure, [.. measure.Linearize().Select(influence => Weighted(measure.Sample, influence))], 1);

    /// <summary>Adds the influence that each row has through the estimated propensity score.</summary>
    public static Uncertainty Linearized(EffectMeasure measure)
    {
        WeightedSample sample = measure.Sample;
        var fit = sample.Propensity.FirstOrDefault() as BinaryScoreFit;
        ScoreLikelihood? likelihood = fit is null ? null : new ScoreLikelihood(fit, sample.Cohort, sample.Execution);
        double[][] terms = Array.ConvertAll(measure.Linearize(), influence =>
        {
            double[] derivatives = fit is null ? [] : LogitDerivatives(sample, influence),
                own = Weighted(sample, influence);
            likelihood?.AddEstimationTerms(own, derivatives, fit!.Model.Information);
            return own;
        });

        // Without a design each row is a cluster, and the design formula has this factor.
        return Across(measure, terms, sample.Cohort.Count / (sample.Cohort.Count - 1.0));
    }

    /// <summary>Each row's term in the error of the estimate, written over the influence's own terms.</summary>
    public static double[] Weighted(WeightedSample sample, Influence influence)
    {
        double[] terms = influence.Terms;
        Vectors.Multiply(sample.Weights, terms, terms);
        for (int row = 0; influence.TargetTerms is not null && row < terms.Length; row++)
        {
            terms[row] += sample.TargetWeights[row] * influence.TargetTerms[row];
        }

        return terms;
    }

    /// <summary>Totals the terms within matched sets, if the sample has any.</summary>
    public static double[][] BySet(WeightedSample sample, double[][] terms) =>
        sample.Weigher is PairWeigher pairs ? Array.ConvertAll(terms, pairs.Sets.Totals) : terms;

    public static double SumOfSquares(double[] terms) => Vectors.Dot(terms, terms);

    /// <summary>
    /// The sum of squares, scaled up for the coefficients fitted, with Satterthwaite's degrees of freedom: from 1 when
    /// one term is all of it, to about the number of terms when they are alike. A normal term's fourth power is three
    /// times its squared variance.
    /// </summary>
    public static Spread InSmallSample(double[] terms, int rows, int coefficients)
    {
        double variance = SumOfSquares(terms);
        double[] shares = Arrays.Uninitialized<double>(terms.Length);
        Vectors.Multiply(terms, terms, shares);
        Vectors.Rescale(shares, 0, 1 / variance, shares);
        double residualRows = Math.Max(1, rows - coefficients);
        return variance > 0
            ? new Spread(variance * rows / residualRows, Math.Min(residualRows, (3 / SumOfSquares(shares)) - 2))
            : new Spread(variance);
    }

    /// <summary>The survey design's variance of the total of the rows' terms.</summary>
    public static Uncertainty ByDesign(EffectMeasure measure, double[][] terms)
    {
        (SurveyLayout survey, double[] weights) = (measure.Sample.Cohort.SamplingUnits, measure.Sample.Cohort.Weights);
        return contrast => new Spread(
            survey.VarianceOfTotal(contrast.Combine(terms, measure.Values), weights),
            survey.DegreesOfFreedom);
    }

    private static Uncertainty Across(EffectMeasure measure, double[][] terms, double factorWithoutSurvey)
    {
        if (measure.Sample.Cohort.Survey is not null)
        {
            return ByDesign(measure, terms);
        }

        double[][] totals = BySet(measure.Sample, terms);
        return contrast => new Spread(factorWithoutSurvey * SumOfSquares(contrast.Combine(totals, measure.Values)));
    }

    // How the estimate moves with each row's logit: through its weights, and directly if it is a regressor.
    [MethodImpl(Lanes.Hot)]
    private static double[] LogitDerivatives(WeightedSample sample, Influence influence)
    {
        (double[] scores, double[] treated) = (sample.Propensity[0].Means, sample.Cohort.Arms[Cohort.Treated]);
        bool weighsByScore = sample.Weigher is InverseProbabilityWeigher;
        var tilt = new Tilt(sample.Settings.Estimand);
        double[] derivatives = Arrays.Zeroed<double>(scores.Length);
        for (int row = 0; row < scores.Length; row++)
        {
            double score = scores[row],
                slope = weighsByScore ? tilt.LogWeightSlope(score, treated[row]) : 0;
            derivatives[row] =
                (sample.Weights[row] * influence.Terms[row] * slope)
                + ((influence.ScoreTerms?[row] ?? 0) * score * (1 - score));
        }

        return derivatives;
    }
}
