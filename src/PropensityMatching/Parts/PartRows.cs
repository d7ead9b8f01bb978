namespace PropensityMatching;

/// <summary>The rows of a stand-alone survival model, checked and coded.</summary>
internal sealed class PartRows
{
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    public PartRows(StudyData source, PartSettings settings, Formula? covariates)
    {
        ArgumentNullException.ThrowIfNull(source);
        Data = WithoutZeroWeights(WithoutGaps(source, settings, covariates), settings.Weights);
        if (Data.RowCount == 0)
        {
            throw new StudyDataException(
                source.RowCount == 0 ? "The data has no rows." : $"No rows remain. {Warnings[^1].Message}");
        }

        FollowUp = FollowUpReader.Read(Data, settings.FollowUp);
        Weights = settings.Weights is null ? Vectors.Filled(Count, 1) : Data.GetNumbers(settings.Weights, "weight");
        Groups = settings.Groups is null ? null : Data.GetCategories(settings.Groups);
        Clusters = settings.Clusters is null ? null : ReadClusters(settings.Clusters);
        ColumnReview.Run(Data, settings.FollowUp.Columns, covariates is null ? [] : [covariates], Warnings);
        ColumnReview.OfGroups(Data, [settings.Groups, settings.Clusters], Warnings);
    }

    public StudyData Data { get; }

    public int Count => Data.RowCount;

    public int[] Indexes => [.. Enumerable.Range(0, Count)];

    public FollowUpData FollowUp { get; }

    public double[] Weights { get; }

    public CategoricalColumn? Groups { get; }

    public RowGroups? Clusters { get; }

    public List<StudyWarning> Warnings { get; } = [];

    public double DegreesOfFreedom => Clusters is null ? double.PositiveInfinity : Clusters.Count - 1;

    /// <summary>The robust covariance of estimates whose errors are Σ weight × term. Overwrites the terms.</summary>
    public double[][] Covariance(IEnumerable<double[]> termsOfEach)
    {
        double[][] totals = [.. termsOfEach.Select(TotalsByCluster)];
        double[][] covariance = Vectors.Zeros(totals.Length, totals.Length);
        for (int row = 0; row < totals.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                covariance[row][column] = Vectors.Dot(totals[row], totals[column]);
                covariance[column][row] = covariance[row][column];
            }
        }

        return covariance;
    }

    private static string RowsText(int count) => Phrases.Count(count, "row", "rows");

    private double[] TotalsByCluster(double[] terms)
    {
        Vectors.Multiply(terms, Weights, terms);
        return Clusters?.Totals(terms) ?? terms;
    }

    private StudyData WithoutGaps(StudyData data, PartSettings settings, Formula? covariates)
    {
        bool ownCategory = settings.MissingValues == MissingValues.OwnCategory;
        string?[] names =
        [
            .. settings.FollowUp.Columns,
            .. (ownCategory ? covariates?.ColumnsThatCannotBeMissing(data) : covariates?.ColumnsThatNeedValues) ?? [],
            settings.Weights,
            settings.Groups,
            settings.Clusters,
        ];
        Column[] gappy = [.. names.OfType<string>().Select(data.GetColumn).Distinct().Where(each => each.HasMissing)];
        if (gappy.Length == 0)
        {
            return data;
        }

        if (settings.MissingValues != MissingValues.DropRows)
        {
            throw data.Fault(
                gappy[0].Name,
                data.RowsWhere(gappy[0].IsMissing),
                "is missing",
                "Fill in the values, or call WithMissingValues with MissingValues.DropRows.");
        }

        int[] complete = [.. data.RowsWhere(row => !gappy.Any(column => column.IsMissing(row)))];
        IEnumerable<string> gaps =
            gappy.Select(column => $"{Phrases.Count(data.RowsWhere(column.IsMissing).Count())} in '{column.Name}'");
        Warnings.Add(
            WarningCode.RowsDropped,
            $"Dropped {RowsText(data.RowCount - complete.Length)} of {Phrases.Count(data.RowCount)} for missing "
                + $"values: {Phrases.List(gaps)}.");
        return data.Take(complete);
    }

    private StudyData WithoutZeroWeights(StudyData data, string? column)
    {
        double[] weights = column is null ? [] : data.GetNumbers(column, "weight");
        if (Array.TrueForAll(weights, weight => weight > 0))
        {
            return data;
        }

        if (Array.Exists(weights, weight => weight < 0))
        {
            throw data.Fault(
                column, data.RowsWhere(row => weights[row] < 0), "is negative", "A weight must be zero or more.");
        }

        int[] weighted = [.. data.RowsWhere(row => weights[row] > 0)];
        Warnings.Add(
            WarningCode.RowsDropped, $"Left out {RowsText(data.RowCount - weighted.Length)} with a weight of zero.");
        return data.Take(weighted);
    }

    private RowGroups ReadClusters(string column)
    {
        CategoricalColumn clusters = Data.GetCategories(column);
        return clusters.Levels.Length > 1
            ? new RowGroups(clusters.Codes, clusters.Levels.Length)
            : throw new StudyDataException(
                $"Column '{clusters.Name}' holds one cluster, and a standard error needs at least two.", clusters.Name);
    }
}
