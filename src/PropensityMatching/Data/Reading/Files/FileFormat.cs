namespace PropensityMatching;

/// <summary>A format that its first bytes give away, with the way to get its data in.</summary>
internal sealed record FileFormat(string Name, string WayIn)
{
    private const string ThroughR = "write it as CSV with write.csv, or as a Stata file with haven::write_dta";
    private const string Unpack = "Unpack it first. Of the compressed formats, only gzip is read directly.";
    private const string ThroughSheet =
        "Save the sheet as CSV, or open it with the ExcelDataReader package and call StudyData.FromDataReader.";

    public static FileFormat Stata { get; } = new("a Stata data set", "Read it with StudyData.ReadStata.");

    public static FileFormat SasTransport { get; } =
        new("a SAS transport file", "Read it with StudyData.ReadSasTransport.");

    /// <summary>The format, or null for text and for anything unknown.</summary>
    public static FileFormat? Of(ReadOnlySpan<byte> start) => OfStatistics(start) ?? OfTables(start) ?? OfOthers(start);

    /// <summary>Throws unless the file has the wanted format, where null stands for delimited text.</summary>
    public static void Require(ReadOnlySpan<byte> start, FileFormat? wanted)
    {
        FileFormat? found = Of(start);
        if (found == wanted)
        {
            return;
        }

        string expected = wanted?.Name ?? "CSV";
        throw new StudyDataException(found is null
            ? $"The file {(start.IsEmpty ? "is empty, and so is not" : "does not start as")} {expected}. "
                + "If it is delimited text, read it with StudyData.ReadCsv."
            : $"The file is {found.Name}, not {expected}. {found.WayIn}");
    }

    private static FileFormat? OfStatistics(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("<stata_dta>"u8) => Stata,
        [>= 102 and <= 115, 1 or 2, 1, ..] => Stata,
        _ when start.StartsWith("HEADER RECORD*******LIB"u8) => SasTransport,
        _ when start.StartsWith("**COMPRESSED**"u8) => new(
            "a SAS CPORT file",
            "Restore it with PROC CIMPORT, and write it as CSV or with the XPORT engine for ReadSasTransport."),
        [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, ..] => new(
            "a SAS data set (sas7bdat) or catalog",
            $"Export it from SAS as CSV or as a transport file; or read it in R with haven::read_sas and {ThroughR}."),
        [(byte)'$', (byte)'F', (byte)'L', (byte)'2' or (byte)'3', (byte)'@', ..] => Spss(),
        _ when Holds(start, "SPSS PORT FILE"u8) => Spss(),
        [(byte)'X', (byte)'\n', 0, 0, 0, ..] or [(byte)'R', (byte)'D', (byte)'X', _, (byte)'\n', (byte)'X', ..] =>
            new("an R data file (rds or RData)", $"Load it in R and {ThroughR}."),
        _ => null,
    };

    private static FileFormat? OfTables(ReadOnlySpan<byte> start) => start switch
    {
        [0x50, 0x4B, 3, 4, ..] when Holds(start, "[Content_Types].xml"u8) || Holds(start, "xl/"u8) =>
            new("an Excel workbook", ThroughSheet),
        [0x50, 0x4B, 3, 4, ..] when Holds(start, "opendocument.spreadsheet"u8) =>
            new("an OpenDocument spreadsheet", "Save the sheet as CSV."),
        [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] => new(
            "a zip archive or an Excel workbook",
            $"For an archive, pass the stream of its entry (ZipArchiveEntry.Open). For a workbook: {ThroughSheet}"),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => new("an older or encrypted Excel workbook", ThroughSheet),
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15 or 0, ..] => new(
            "a Parquet file", "Query it with DuckDB (the DuckDB.NET package) and call StudyData.FromDataReader."),
        _ when start.StartsWith("ARROW1\0"u8) || start.StartsWith("FEA1\0"u8) =>
            new("an Arrow or Feather file", "Write it as CSV."),
        _ when start.StartsWith("SQLite format 3\0"u8) =>
            new("a SQLite database", "Query it and call StudyData.FromDataReader."),
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => new("an HDF5 file", "Write its table as CSV."),
        _ => null,
    };

    private static FileFormat? OfOthers(ReadOnlySpan<byte> start) => start switch
    {
        [0x1F, 0x8B, ..] => new("compressed with gzip twice", "Unpack it once."),
        [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', (byte)'Y', ..] => new("a bzip2 archive", Unpack),
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => new("an xz archive", Unpack),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => new("a Zstandard archive", Unpack),
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => new("a 7-Zip archive", Unpack),
        _ when Holds(start, "\0ustar"u8) => new("a tar archive", Unpack),
        _ when start.StartsWith("%PDF-"u8) => new("a PDF document", "Export the table from its source as CSV."),
        _ when start is [(byte)'<' or <= (byte)' ', ..] && IsWebPage(start) =>
            new("a web page", "If it was meant as data, the download failed: fetch it again."),
        _ => null,
    };

    private static FileFormat Spss() => new(
        "an SPSS file", $"Save it from SPSS as CSV or Stata; or read it in R with haven::read_spss and {ThroughR}.");

    private static bool IsWebPage(ReadOnlySpan<byte> start) =>
        new StoredText(null).Of(start) is string text
        && (text.StartsWith("<!DOCTYPE ", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("<html", StringComparison.OrdinalIgnoreCase));

    private static bool Holds(ReadOnlySpan<byte> start, ReadOnlySpan<byte> mark) => start.IndexOf(mark) >= 0;
}
