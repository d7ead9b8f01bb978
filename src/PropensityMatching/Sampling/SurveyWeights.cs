namespace PropensityMatching;

/// <summary>Reads a survey's weights and replicate weights.</summary>
internal static class SurveyWeights
{
    // A weight below this share of the largest is what arithmetic left of a zero.
    private const double RoundingShare = 1e-10;

    // What a careless conversion makes of the zero of a SAS transport file is 5.4e-79.
    private const double MisreadZero = 1e-78;

    /// <summary>The weights, with NaN for missing, and with zero for those that are zero but for rounding.</summary>
    public static double[] ReadWithGaps(StudyData data, string column)
    {
        double[] weights = data.GetNumbers(column, "survey weight");
        double smallest = double.PositiveInfinity;
        double largest = 0;
        foreach (double weight in weights)
        {
            smallest = weight < smallest ? weight : smallest;
            largest = weight > largest ? weight : largest;
        }

        double rounding = Math.Max(RoundingShare * largest, MisreadZero);
        if (smallest < -rounding)
        {
            throw data.Fault(
                data.GetColumn(column).Name,
                data.RowsWhere(row => weights[row] < -rounding),
                "is negative",
                "Every row needs a survey weight of zero or more.");
        }

        return smallest > rounding ? weights : Array.ConvertAll(weights, weight => weight <= rounding ? 0 : weight);
    }

    /// <summary>The weights of rows that must all have one.</summary>
    public static double[] Read(StudyData data, string column)
    {
        RequireEveryRow(data, column, "Every row needs a survey weight of zero or more.");
        return ReadWithGaps(data, column);
    }

    /// <summary>Each replicate's weights, which calibration may have made negative, with its scale.</summary>
    public static (double[] Weights, double Scale)[] ReadReplicates(SurveyDesign design, StudyData data)
    {
        (double[] Weights, double)[] replicates = Array.ConvertAll(
            design.ReplicateWeights, replicate => (ReadReplicate(data, replicate.Column), replicate.Scale));
        double total = design.ReadWeights(data) is double[] weights ? Vectors.Sum(weights) : data.RowCount;
        double ratio = replicates.Average(replicate => Vectors.Sum(replicate.Weights)) / total;
        return ratio is > 0.67 and < 1.5
            ? replicates
            : throw new StudyDataException(
                $"The replicate weights sum to {Phrases.Number(ratio)} times the survey weight, so they look like "
                    + "factors and not complete weights. Multiply them by the survey weight.",
                design.ReplicateWeights[0].Column);
    }

    private static double[] ReadReplicate(StudyData data, string column)
    {
        RequireEveryRow(data, column, "Every row with a survey weight needs each replicate weight.");
        double[] weights = data.GetNumbers(column, "replicate weight");
        double rounding = Math.Max(RoundingShare * weights.Max(), MisreadZero);
        return Array.Exists(weights, weight => weight != 0 && Math.Abs(weight) <= rounding)
            ? Array.ConvertAll(weights, weight => Math.Abs(weight) <= rounding ? 0 : weight)
            : weights;
    }

    private static void RequireEveryRow(StudyData data, string name, string remedy)
    {
        if (data.GetColumn(name) is NumericColumn { HasMissing: true } column)
        {
            throw data.Fault(column.Name, data.RowsWhere(column.IsMissing), "is missing", remedy);
        }
    }
}
