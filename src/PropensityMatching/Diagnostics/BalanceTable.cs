namespace PropensityMatching;

/// <summary>The balance of every covariate before and after adjustment.</summary>
[TypeFormatterSource]
public sealed record BalanceTable
{
    private const int MostLines = 100;

    /// <summary>Makes a table, as a caller's test or a JSON reader may.</summary>
    public BalanceTable(IReadOnlyList<CovariateBalance> covariates, BalanceDenominator denominator)
    {
        Covariates = ValueList.Of(Require.NotNull(covariates));
        Denominator = denominator;
    }

    /// <summary>The covariates, in the order of the study's formulas.</summary>
    public IReadOnlyList<CovariateBalance> Covariates { get; }

    /// <summary>The denominator of the standardized differences, the same before and after.</summary>
    public BalanceDenominator Denominator { get; }

    /// <summary>The covariates least balanced after adjustment, at most so many, in the table's order.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is below 1.</exception>
    public IReadOnlyList<CovariateBalance> LeastBalanced(int count)
    {
        // A difference that is undefined must not pass for a small one.
        double Imbalance(int index) => Covariates[index].After.StandardizedDifference switch
        {
            double.NaN => double.PositiveInfinity,
            double difference => Math.Abs(difference),
        };

        IEnumerable<int> worst = Enumerable.Range(0, Covariates.Count)
            .OrderByDescending(Imbalance)
            .Take(Require.Between(count, 1, int.MaxValue));
        return [.. worst.Order().Select(index => Covariates[index])];
    }

    /// <summary>The table as aligned text. Of over 100 covariates, it has the 100 least balanced.</summary>
    public override string ToString() => Tabulate().ToText();

    /// <summary>The table as Markdown. Of over 100 covariates, it has the 100 least balanced.</summary>
    public string ToMarkdown() => Tabulate().ToMarkdown();

    private PaperTable Tabulate()
    {
        string[] stage = ["treated", "control", "SMD", "VR", "KS"];
        var table = new PaperTable(
            ["Covariate", .. stage, .. stage, "SD"],
            ["", .. stage.Select(_ => "Before"), .. stage.Select(_ => "After"), ""]);
        foreach (CovariateBalance covariate in LeastBalanced(MostLines))
        {
            string denominator = Phrases.Number(covariate.Denominator);
            table.Add(
                isIndented: false,
                [covariate.Label, .. Cells(covariate.Before), .. Cells(covariate.After), denominator]);
        }

        table.Note($"SMD: difference in means over the {Denominators.NameOf(Denominator)} SD before adjustment. "
            + "VR: variance ratio. KS: Kolmogorov-Smirnov distance.");
        if (Covariates.Count > MostLines)
        {
            table.Note($"These are the {MostLines} least balanced of {Phrases.Count(Covariates.Count)} covariates.");
        }

        return table;
    }

    private static string[] Cells(BalanceMeasures measures) =>
        [
            Phrases.Number(measures.TreatedMean),
            Phrases.Number(measures.ControlMean),
            Phrases.Fixed(measures.StandardizedDifference, 3),
            Phrases.Fixed(measures.VarianceRatio, 2),
            Phrases.Fixed(measures.KolmogorovSmirnov, 3),
        ];
}
