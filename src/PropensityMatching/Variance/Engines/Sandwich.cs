namespace PropensityMatching;

/// <summary>Variances that sum the squares of the rows' terms, by row, by matched set or by survey cluster.</summary>
internal static class Sandwich
{
    /// <summary>Takes the adjusted weights as fixed.</summary>
    public static Uncertainty Robust(EffectMeasure measure) => Across(measure, value => FixedTerms(measure, value));

    /// <summary>Walks every fitted step backwards, so that each adds what the rows contribute through it.</summary>
    public static Uncertainty Linearized(EffectMeasure measure)
    {
        // Without a design each row is a cluster, and the design formula has the factor n / (n − 1).
        int rows = measure.Fit.Cohort.Count;
        double factor = measure.Fit.Cohort.Survey is null ? rows / (rows - 1.0) : 1;
        Uncertainty plain = Across(measure, value => measure.Differentiate(value).TermsThrough(measure.Fit.Steps));
        return contrast =>
        {
            Spread spread = plain(contrast);
            return spread with { Variance = factor * spread.Variance };
        };
    }

    /// <summary>Each row's term in the error of one value, with the adjusted weights taken as fixed.</summary>
    public static double[] FixedTerms(EffectMeasure measure, int value)
    {
        Derivatives derivatives = measure.Differentiate(value);
        measure.Fit.Weigher.AddOwnTerms(derivatives);
        return derivatives.RowTerms;
    }

    /// <summary>Totals the terms within matched sets, if the sample has any.</summary>
    public static double[] BySet(FittedSample fit, double[] terms) => fit.Weigher.Sets?.Totals(terms) ?? terms;

    public static double SumOfSquares(double[] terms) => Vectors.Dot(terms, terms);

    /// <summary>The plain sum of squares of terms that are already totalled by independent unit.</summary>
    public static Uncertainty Summed(EffectMeasure measure, Func<int, double[]> unitTermsOf)
    {
        var terms = new ErrorTerms(measure, unitTermsOf);
        return contrast => Spread.Of(() => terms.Of(contrast));
    }

    /// <summary>The survey design's variance of the total of the rows' terms.</summary>
    public static Uncertainty ByDesign(EffectMeasure measure, Func<int, double[]> rowTermsOf)
    {
        Cohort cohort = measure.Fit.Cohort;
        SurveyLayout survey = cohort.SamplingUnits;
        var terms = new ErrorTerms(measure, value => survey.Deviations(rowTermsOf(value), cohort.Weights));
        return contrast => Spread.Of(() => terms.Of(contrast), survey.DegreesOfFreedom);
    }

    private static Uncertainty Across(EffectMeasure measure, Func<int, double[]> rowTermsOf) =>
        measure.Fit.Cohort.Survey is null
            ? Summed(measure, value => BySet(measure.Fit, rowTermsOf(value)))
            : ByDesign(measure, rowTermsOf);
}
