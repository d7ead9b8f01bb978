namespace PropensityMatching.Tests;

public sealed class WritingTests : IDisposable
{
    private static readonly string[] AwkwardCells =
    [
        "+", "-", "=1+1", "@a", "'", "'+", "''-", "'tis", "NA", "'NA", ".", ".A", "1", "007", "1.10", "1.1", "-1",
        "1,2", "1e5", "Inf", "Yes", "no", "T", "2024-02-29", "1/2/2024", "3 days", "a b", "a;b", "\"", "\"a\"", "a\nb",
        "Total", "Mean", "---", "#", "x", "y", "é", "sep=,", "(2 rows)", "a\u001A",
    ];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    private string Target => Path.Combine(_folder.FullName, "cohort.csv");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_nothing_else()
    {
        File.WriteAllText(Target, "earlier");

        Assert.Throws<IOException>(() => SafeFile.Write(Target, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("The disk is full.");
        }));

        File.ReadAllText(Target).Should().Be("earlier");
        _folder.GetFiles().Should().ContainSingle();
    }

    [Fact]
    public void A_file_is_replaced_whole_and_keeps_its_permissions()
    {
        const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.WriteAllText(Target, "an earlier and longer file");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(Target, OwnerOnly);
        }

        CsvText.Read("x\n1\n").WriteCsv(Target);

        File.ReadAllText(Target).Should().Be("x\n1\n");
        _folder.GetFiles().Should().ContainSingle();
        (OperatingSystem.IsWindows() ? OwnerOnly : File.GetUnixFileMode(Target)).Should().Be(OwnerOnly);
    }

    [Fact]
    public void Any_table_reads_back_equal()
    {
        var random = new Random(1);
        List<string> misread = [];
        for (int trial = 0; trial < 3000; trial++)
        {
            StudyData data = AwkwardTable(random);
            string text = CsvText.Write(data);
            Exception? error = Record.Exception(() => ShouldBeEqual(data, CsvText.Read(text)));
            if (error is not null)
            {
                misread.Add($"{text} {error.Message}".ReplaceLineEndings(" / "));
            }
        }

        misread.Should().BeEmpty();
    }

    [Fact]
    public void A_file_of_the_first_release_opens()
    {
        StudyData data = StudyData.ReadCsv(Repository.PathOf("tests/PropensityMatching.Tests/Stored/0.1.0/table.csv"));

        data.Numbers("x").Take(4).Should().Equal(0.1, double.NaN, -2.5, 1e-300);
        data.Numbers("flag").Take(4).Should().Equal(1, 0, 1, 1);
        data.Texts("text").Take(4).Should().Equal("plain", "a,b", "say \"hi\"", null);
        data.Texts("formula").Take(4).Should().Equal("+", "-", "=SUM(A1)", "@home");
        data.Texts("code").Take(4).Should().Equal("007", "250.0", "250.00", null);
    }

    [Fact]
    public void Dates_durations_and_labels_read_back()
    {
        StudyData sas = StudyData.ReadSasTransport(StoredFile.PathOf("haven-5.xpt"));
        StudyData stata = StudyData.ReadStata(StoredFile.PathOf("haven-118.dta"));

        CsvText.Read(CsvText.Write(sas)).Numbers("clock").Should().Equal(sas.Numbers("clock"));
        CsvText.Read(CsvText.Write(stata)).Numbers("stamp").Should().Equal(stata.Numbers("stamp"));
        CsvText.Read(CsvText.Write(stata)).Numbers("age").Should().Equal(stata.Numbers("age"));
        CsvText.Read(CsvText.Write(stata)).Texts("race").Should().Equal(stata.Texts("race"));
    }

    private static void ShouldBeEqual(StudyData written, StudyData read)
    {
        Assert.Equal(written.ColumnNames, read.ColumnNames);
        foreach (string name in written.ColumnNames)
        {
            Assert.Equal(written.Texts(name), read.Texts(name));
            Assert.Equal(written.GetColumn(name).GetType(), read.GetColumn(name).GetType());
        }
    }

    // Small whole numbers often add up like totals.
    private static StudyData AwkwardTable(Random random)
    {
        int rows = random.Next(1, 9);
        StudyData data = StudyData.Empty;
        for (int column = random.Next(4); column >= 0; column--)
        {
            string name = random.Next(3) == 0 ? random.GetItems(AwkwardCells, 1)[0] : $"c{column}";
            string?[] levels = [.. random.GetItems(AwkwardCells, 3), null];
            data = random.Next(2) == 0
                ? data.WithColumn(name, random.GetItems(levels, rows))
                : data.WithColumn(name, random.GetItems([0, 0, 1, 1, 2, 3, 1.234, double.NaN], rows));
        }

        return data;
    }
}
