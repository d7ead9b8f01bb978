namespace PropensityMatching;

/// <summary>A paper's first table: each arm's characteristics before and after adjustment.</summary>
[TypeFormatterSource]
public sealed record BaselineTable
{
    private readonly Deferred<PaperTable> _layout;

    /// <summary>The table of one sample, or the mean of those of the completed data sets of an imputation.</summary>
    internal BaselineTable(IReadOnlyList<AdjustedSample> samples, BaselineOptions options)
        : this([[.. samples]], armCount: 2, options)
    {
    }

    /// <param name="pairs">For each pair of arms its samples, those with the reference first.</param>
    /// <param name="armCount">The number of arms.</param>
    /// <param name="options">The columns.</param>
    internal BaselineTable(AdjustedSample[][] pairs, int armCount, BaselineOptions options)
    {
        BaselineCalculator[][] calculators =
            Array.ConvertAll(pairs, samples => Array.ConvertAll(samples, sample => new BaselineCalculator(sample)));
        var layout = new BaselineLayout(calculators, armCount);
        var rows = new List<BaselineRow>();
        foreach (BaselineVariable variable in BaselineVariable.Choose(pairs[0], options))
        {
            BaselineRow[][] byLine = Transposed(Array.ConvertAll(calculators, pair => Describe(variable, pair)));
            layout.Add(variable, byLine);
            rows.AddRange(byLine.SelectMany(line => line));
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

    private static BaselineRow[][] Transposed(BaselineRow[][] rows) =>
        [.. rows[0].Select((_, line) => Array.ConvertAll(rows, own => own[line]))];

    private static BaselineRow[] Describe(BaselineVariable variable, BaselineCalculator[] dataSets) =>
        Array.ConvertAll(Transposed(Array.ConvertAll(dataSets, each => each.Describe(variable))), BaselineRow.Pool);
}
