using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The rows of a stand-alone survival model, checked and coded.</summary>
internal sealed class PartRows
{
    // So many rows of a hundred estimates' terms stay in cache.
    private const int TileRows = 256;

    /// <param name="source">The data.</param>
    /// <param name="settings">The model's columns.</param>
    /// <param name="covariates">
    /// A model's covariates, which may change between a person's rows. A curve has none.
    /// </param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    public PartRows(StudyData source, PartSettings settings, Formula? covariates, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(source);
        Execution = Execution.Of(settings.MaxThreads, cancellation);
        Data = Select(source, settings, covariates);
        if (Data.RowCount == 0)
        {
            throw new StudyDataException(
                source.RowCount == 0 ? "The data has no rows." : $"No rows remain. {Warnings[^1].Message}");
        }

        FollowUp = FollowUpReader.Read(Data, settings.FollowUp);
        Weights = settings.Weights is null ? Vectors.Filled(Count, 1) : Data.GetNumbers(settings.Weights, "weight");
        Groups = settings.Groups is null ? null : Data.GetCategories(settings.Groups);
        Persons = settings.Persons is null ? null : new PersonColumn(Data, settings.Persons).Number();
        bool personsAreRows = covariates is null && Persons?.Count == Count;
        Clusters = (settings.Clusters ?? (personsAreRows ? null : settings.Persons)) is string units
            ? ReadClusters(units)
            : null;
        ColumnReview.Run(Data, settings.FollowUp.Columns, covariates is null ? [] : [covariates], Warnings);
        ColumnReview.OfGroups(Data, [settings.Groups, settings.Clusters], Warnings);
        FollowUpDoubts.Review(Data, FollowUp, Warnings);
        ReviewRepeats(source, settings, covariates);
    }

    public Execution Execution { get; }

    public StudyData Data { get; }

    public int Count => Data.RowCount;

    public int[] Indexes => [.. Enumerable.Range(0, Count)];

    public FollowUpData FollowUp { get; }

    public double[] Weights { get; }

    public CategoricalColumn? Groups { get; }

    public RowGroups? Persons { get; }

    /// <summary>The independent units, if they are not the rows.</summary>
    public RowGroups? Clusters { get; }

    public List<StudyWarning> Warnings { get; } = [];

    public double DegreesOfFreedom => Clusters is null ? double.PositiveInfinity : Clusters.Count - 1;

    /// <summary>The robust covariance of estimates whose errors are Σ weight × term. Overwrites the terms.</summary>
    public double[][] Covariance(IEnumerable<double[]> termsOfEach) =>
        Products([.. termsOfEach.Select(TotalsByCluster)]);

    /// <summary>The inner product of every two vectors.</summary>
    public double[][] Products(double[][] vectors)
    {
        double[][] products = Vectors.Zeros(vectors.Length, vectors.Length);
        int length = vectors is [] ? 0 : vectors[0].Length;
        for (int start = 0; start < length; start += TileRows)
        {
            Execution.Cancellation.ThrowIfCancellationRequested();
            AddProducts(vectors, start, Math.Min(TileRows, length - start), products);
        }

        return products;
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddProducts(double[][] vectors, int start, int count, double[][] products)
    {
        for (int row = 0; row < vectors.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                products[row][column] += Vectors.Dot(
                    vectors[row].AsSpan(start, count), vectors[column].AsSpan(start, count));
                products[column][row] = products[row][column];
            }
        }
    }

    // A curve reads whole follow-ups. Rows whose weights differ stay apart, as one cluster.
    private static Spells? SpellsOfCurve(StudyData data, PartSettings settings)
    {
        var spells = Spells.Of(data, settings.Persons, settings.FollowUp);
        spells?.RequireConstant(
            settings.Groups,
            "A curve follows a group that is fixed at time zero. For a treatment that starts or stops later, use "
            + "TargetTrial, or take it as a covariate of a CoxModel.");
        spells?.RequireSoundEnds();
        spells?.CutAtChangesOf(settings.Weights);
        return spells;
    }

    private double[] TotalsByCluster(double[] terms)
    {
        Execution.Cancellation.ThrowIfCancellationRequested();
        Vectors.Multiply(terms, Weights, terms);
        return Clusters?.Totals(terms) ?? terms;
    }

    private StudyData Select(StudyData source, PartSettings settings, Formula? covariates)
    {
        if (settings.Persons is string persons)
        {
            new PersonColumn(source, persons).RequireWithin(settings.Clusters is string clusters ? [clusters] : []);
        }

        Spells? spells = covariates is null ? SpellsOfCurve(source, settings) : null;
        StudyData data = spells?.Joined(otherEndings: []) ?? source;
        var pattern = new GapPattern(data, [settings.Groups, .. settings.FollowUp.Responses], settings.FollowUp);
        var selection = new RowSelection(data, Warnings, spells, pattern);
        if (settings.Weights is string column)
        {
            double[] weights = data.GetNumbers(column, "weight");
            if (data.RowsWhere(row => weights[row] < 0).ToArray() is [_, ..] negative)
            {
                throw data.Fault(column, negative, "is negative", "A weight must be zero or more.");
            }

            selection.LeaveOutZeroWeights(weights, "weight");
        }

        IEnumerable<string>? ofModel = settings.MissingValues == MissingValues.OwnCategory
            ? covariates?.ColumnsThatCannotBeMissing(data)
            : covariates?.ColumnsThatNeedValues;
        Column[] needed = [.. settings.Columns.Concat(ofModel ?? []).Select(data.GetColumn).Distinct()];
        selection.DropGapsIn(settings.MissingValues == MissingValues.DropRows ? needed : []);
        const string Remedy = "Fill in the values, or call WithMissingValues with MissingValues.DropRows.";
        Array.ForEach(needed, each => selection.RefuseGapsIn(each, Remedy));
        return selection.Kept;
    }

    private void ReviewRepeats(StudyData source, PartSettings settings, Formula? covariates)
    {
        string[] predictors = [.. covariates?.Columns ?? [], .. new[] { settings.Groups }.OfType<string>()];
        string[] analysed = [.. predictors, .. settings.Columns];
        if (RepeatedRowChecks.WarnIfStacked(source, analysed, Warnings))
        {
            return;
        }

        if (settings.Persons is string persons)
        {
            IntervalChecks.WarnOfLackingEntry(Data, FollowUp, persons, Warnings);
        }
        else if (settings.Clusters is null && IntervalChecks.Chains(Data, FollowUp, clusters: null) is string chains)
        {
            Warnings.Add(
                WarningCode.RepeatedRows,
                $"{chains} Each is counted as a person, and robust errors take them as independent. Call WithPersons.");
        }
        else if (settings.Clusters is null && !RepeatedRowChecks.WarnOfIds(Data, analysed, Warnings))
        {
            RepeatedRowChecks.WarnOfCopies(Data, predictors, settings.FollowUp.Responses, Warnings);
        }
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
