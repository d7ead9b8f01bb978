namespace PropensityMatching;

/// <summary>A paper's first table: each arm's characteristics before and after adjustment.</summary>
[TypeFormatterSource]
public sealed record BaselineTable
{
    private readonly Deferred<PaperTable> _layout;

    /// <summary>The table of one sample, or the mean of those of the completed data sets of an imputation.</summary>
    internal BaselineTable(IReadOnlyList<AdjustedSample> samples, BaselineOptions options)
    {
        BaselineVariable[] variables = BaselineVariable.Choose(samples, options);
        BaselineCalculator[] calculators = [.. samples.Select(sample => new BaselineCalculator(sample))];
        var layout = new BaselineLayout(calculators);
        var rows = new List<BaselineRow>();
        foreach (BaselineVariable variable in variables)
        {
            BaselineRow[][] bySample = Array.ConvertAll(calculators, calculator => calculator.Describe(variable));
            BaselineRow[] pooled =
                [.. bySample[0].Select((_, line) => BaselineRow.Pool(Array.ConvertAll(bySample, own => own[line])))];
            layout.Add(variable, pooled);
            rows.AddRange(pooled);
        }

        Rows = ValueList.Of(rows);
        PaperTable table = layout.Finish();
        _layout = new Deferred<PaperTable>(() => table);
    }

    /// <summary>The numbers, unrounded.</summary>
    public IReadOnlyList<BaselineRow> Rows { get; }

    /// <summary>The table and its notes as aligned text.</summary>
    public override string ToString() => _layout.Value.ToText();

    /// <summary>The table and its notes as Markdown.</summary>
    public string ToMarkdown() => _layout.Value.ToMarkdown();

    /// <summary>An HTML table and a paragraph of notes, with all text escaped.</summary>
    public string ToHtml() => _layout.Value.ToHtml();

    /// <summary>Writes the cells as they are printed, in UTF-8, in place of any file at the path.</summary>
    /// <exception cref="ArgumentException">The path is blank.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void WriteCsv(string path) => _layout.Value.WriteCsv(path);
}
