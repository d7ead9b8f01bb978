namespace PropensityMatching;

/// <summary>
/// Fixed columns, standardized so that a calendar year fits as well as a z-score, and conditioned so that its cube does
/// too. One fit standardizes them as it reads them, so the data is never copied. Replicates read them so often that the
/// tiles are then kept, up to 128 MB.
/// </summary>
internal sealed class StandardizedColumns : Regressors
{
    private const long LargestKeptSize = 1 << 24;
    private const int PassesBeforeKeeping = 16;

    private readonly Conditioning _conditioning;
    private KeptTiles? _kept;
    private int _passes;

    public StandardizedColumns(double[][] columns, int rowCount, Execution execution)
        : this(Conditioning.Of(columns, rowCount, execution))
    {
    }

    public StandardizedColumns(Conditioning conditioning)
        : base(conditioning.RowCount, conditioning.Columns.Length + 1)
    {
        _conditioning = conditioning;
        Standardizations = conditioning.Standardizations;
    }

    /// <summary>
    /// False while several models share the columns, whose passes would be taken for those of replicates.
    /// </summary>
    public bool MayKeepTiles { get; set; } = true;

    public override double[] ToOriginalUnits(int column) =>
        _conditioning.OnRegressors(Unstandardize(column, _conditioning.Originals));

    public override ReadOnlySpan<double> Tile(int index, double[] scratch)
    {
        if (Volatile.Read(ref _kept) is KeptTiles kept)
        {
            return kept[index];
        }

        bool fits = (long)RowCount * ColumnCount <= LargestKeptSize;
        if (index == 0 && fits && MayKeepTiles && Interlocked.Increment(ref _passes) == PassesBeforeKeeping)
        {
            Volatile.Write(ref _kept, new KeptTiles(this, Fill));
        }

        return Fill(index, scratch);
    }

    private double[] Fill(int tile, double[] scratch)
    {
        for (int column = 0; column < ColumnCount - 1; column++)
        {
            FillColumn(tile, _conditioning.Columns[column], scratch, column);
        }

        return scratch;
    }
}
