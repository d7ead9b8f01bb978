namespace PropensityMatching;

/// <summary>A logistic or probit model to be fitted: a propensity model, or the prognostic model of one arm.</summary>
internal sealed record BinaryScoreProblem(ModelDesign Design, BinaryFamily Family, double[] Response, int? Arm)
{
    /// <summary>Reads from new rows the column that the design has before its formula's, if it has one.</summary>
    public Func<StudyData, double[]>? AddedColumn { get; init; }
}
