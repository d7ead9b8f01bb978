namespace PropensityMatching.Simulations;

/// <summary>What the generators share: they draw row by row, and number their covariates.</summary>
internal static class Rows
{
    public static string[] Numbered(string prefix, int count) =>
        [.. Enumerable.Range(1, count).Select(number => $"{prefix}{number}")];

    public static double Dot(double[] coefficients, double[] row)
    {
        double sum = 0;
        for (int column = 0; column < coefficients.Length; column++)
        {
            sum += coefficients[column] * row[column];
        }

        return sum;
    }

    public static StudyData ToData(string[] columns, IEnumerable<double[]> rows)
    {
        double[][] drawn = [.. rows];
        return columns.Index().Aggregate(
            StudyData.Empty,
            (data, column) => data.WithColumn(column.Item, Array.ConvertAll(drawn, row => row[column.Index])));
    }
}
