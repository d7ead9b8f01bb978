namespace PropensityMatching;

/// <summary>A logistic or probit model to be fitted: a propensity model, or the prognostic model of one arm.</summary>
internal sealed record BinaryScoreProblem(ModelDesign Design, BinaryFamily Family, double[] Response, int? Arm)
{
    /// <summary>The survey whose weight is a column before the formula's, if there is one.</summary>
    public SurveyDesign? WeightSource { get; init; }

    /// <summary>What gives new rows their probabilities, at coefficients in the columns' own units.</summary>
    public ScorePredictor PredictorAt(double[] coefficients) =>
        new RegressionPredictor(StoredDesign.Of(Design.Matrix), WeightSource, Family, coefficients);
}
