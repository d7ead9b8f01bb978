namespace PropensityMatching;

/// <summary>The balance of every covariate before and after adjustment.</summary>
[TypeFormatterSource]
public sealed record BalanceTable
{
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

    private string Legend =>
        $"SMD: difference in means over the {DenominatorName} SD before adjustment. VR: variance ratio. "
        + "KS: Kolmogorov-Smirnov distance.";

    private string DenominatorName =>
        Denominator == BalanceDenominator.WholeSample ? "whole-sample" : Denominator.ToString().ToLowerInvariant();

    /// <summary>The table as aligned text.</summary>
    public override string ToString() => $"{Tabulate().ToText()}\n{Legend}";

    /// <summary>The table as Markdown.</summary>
    public string ToMarkdown() => $"{Tabulate().ToMarkdown()}\n\n{Legend}";

    private TextTable Tabulate()
    {
        var table = new TextTable(
            "Covariate",
            "Before: treated",
            "control",
            "SMD",
            "VR",
            "KS",
            "After: treated",
            "control",
            "SMD",
            "VR",
            "KS");
        foreach (CovariateBalance covariate in Covariates)
        {
            table.Add([covariate.Name, .. Cells(covariate.Before), .. Cells(covariate.After)]);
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
