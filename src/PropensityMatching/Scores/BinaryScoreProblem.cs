namespace PropensityMatching;

/// <summary>A logistic or probit model to be fitted: a propensity model, or the prognostic model of one arm.</summary>
internal sealed record BinaryScoreProblem(ModelDesign Design, BinaryFamily Family, double[] Response, int? Arm)
{
    /// <summary>Reads from new rows the column that the design has before its formula's, if it has one.</summary>
    public Func<StudyData, double[]>? AddedColumn { get; init; }

    /// <summary>What gives new rows their probabilities, at coefficients in the columns' own units.</summary>
    public Func<StudyData, double[]> PredictorAt(double[] coefficients) => rows =>
    {
        DesignMatrix matrix = Design.Matrix.Fitted.Apply(rows);
        double[] predictions = matrix.Combine(coefficients.AsSpan(^matrix.Names.Length), coefficients[0]);
        if (AddedColumn is not null)
        {
            Vectors.AddMultiple(predictions, coefficients[1], AddedColumn(rows), predictions);
        }

        Family.Invert(predictions, predictions);
        return predictions;
    };
}
