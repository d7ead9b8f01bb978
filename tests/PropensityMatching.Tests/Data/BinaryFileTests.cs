using System.IO.Compression;
using System.Text;

namespace PropensityMatching.Tests;

public sealed class BinaryFileTests
{
    public static TheoryData<string> Samples { get; } =
        ["haven-114.dta", "haven-117.dta", "haven-119.dta", "long-118.dta", "haven-5.xpt", "haven-8.xpt"];

    [Theory]
    [InlineData("haven-118.dta")]
    [InlineData("haven-5.xpt")]
    public void Gzip_is_unpacked(string name) =>
        StoredFile.Read(name, StoredFile.Gzip(StoredFile.Bytes(name))).ShouldHoldTheCohort();

    [Fact]
    public void Gzip_may_have_several_members() =>
        CsvText.Read([.. StoredFile.Gzip([.. "x\n1\n"u8]), .. StoredFile.Gzip([.. "2\n"u8])])
            .Numbers("x").Should().Equal(1, 2);

    [Fact]
    public void Gzip_that_is_cut_anywhere_is_refused()
    {
        byte[] packed = StoredFile.Gzip(Encoding.ASCII.GetBytes("x\n" + string.Join('\n', Enumerable.Range(0, 150))));
        for (int length = 2; length < packed.Length; length++)
        {
            CsvText.Refusal(() => CsvText.Read(packed[..length])).Message.Should().Contain("truncated or corrupt");
        }
    }

    [Theory]
    [InlineData("haven.sav", "*SPSS*haven::read_spss*")]
    [InlineData("base.rds", "*R data file*write.csv*")]
    [InlineData("haven-114.dta", "*Stata*ReadStata*")]
    [InlineData("haven-118.dta", "*Stata*ReadStata*")]
    [InlineData("haven-8.xpt", "*SAS transport*ReadSasTransport*")]
    public void A_file_of_another_program_is_named_with_the_way_in(string name, string message) =>
        CsvText.Refusal(() => StudyData.ReadCsv(StoredFile.PathOf(name))).Message.Should().Match(message);

    [Theory]
    [InlineData("000000000000000000000000C2EA8160B31411CF", "*sas7bdat*transport file*")]
    [InlineData("504152311504", "*Parquet*DuckDB*")]
    [InlineData("D0CF11E0A1B11AE1", "*Excel*FromDataReader*")]
    [InlineData("FD377A585A00", "*xz*Unpack*")]
    [InlineData("01020304050607080900FF", "*not text*")]
    public void Other_formats_are_named_by_their_first_bytes(string start, string message) =>
        CsvText.Refusal(() => CsvText.Read(Convert.FromHexString(start))).Message.Should().Match(message);

    [Fact]
    public void A_zip_archive_is_named_and_its_entry_is_read()
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            using Stream entry = archive.CreateEntry("cohort.dta").Open();
            entry.Write(StoredFile.Bytes("haven-118.dta"));
        }

        CsvText.Refusal(() => StoredFile.Read(".dta", packed.ToArray())).Message.Should().Contain("ZipArchiveEntry");
        using var reopened = new ZipArchive(packed);
        StudyData.ReadStata(reopened.Entries[0].Open()).ShouldHoldTheCohort();
    }

    [Fact]
    public void Text_is_sent_to_its_own_reader() =>
        CsvText.Refusal(() => StoredFile.Read(".xpt", [.. "a,b\n1,2\n"u8])).Message.Should().Contain("ReadCsv");

    // Neither an old Stata file nor a transport file marks its end, so a cut between two parts cannot be seen.
    [Theory]
    [MemberData(nameof(Samples))]
    public void A_truncated_file_is_refused(string name)
    {
        byte[] bytes = StoredFile.Bytes(name);
        for (int length = 30; length < bytes.Length; length += length % 80 == 73 ? 8 : 7)
        {
            StudyData? read = null;
            Exception? error = Record.Exception(() => read = StoredFile.Read(name, bytes[..length]));
            bool lacksOnlyLabels = name == "haven-114.dta" && read?.RowCount == 5;
            Assert.True(
                lacksOnlyLabels || (error is StudyDataException && error.Message.Contains("truncated or corrupt")),
                $"{length} bytes: {error}");
        }
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_damaged_file_gives_data_or_a_refusal_in_little_memory(string name)
    {
        var random = new Random(1);
        byte[] original = StoredFile.Bytes(name);
        int refused = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            byte[] bytes = Damage(original, random);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => UseWhole(StoredFile.Read(name, bytes)));

            Assert.True(error is null or StudyDataException, $"Trial {trial}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
            refused += error is null ? 0 : 1;
        }

        refused.Should().BeInRange(50, 950);
    }

    [Fact]
    public void Damaged_gzip_is_refused_or_unchanged()
    {
        var random = new Random(1);
        byte[] packed = StoredFile.Gzip(StoredFile.Bytes("haven-118.dta"));
        for (int trial = 0; trial < 500; trial++)
        {
            StudyData? read = null;
            Exception? error = Record.Exception(() => read = StoredFile.Read(".dta", Damage(packed, random)));
            Assert.True(error is null or StudyDataException, $"Trial {trial}: {error}");
            read?.ShouldHoldTheCohort();
        }
    }

    [Fact]
    public void What_cannot_fit_is_refused_with_its_size()
    {
        CsvText.Refusal(() => MemoryLimit.RequireRoom(2_000_000_000, 800_000))
            .Message.Should().Match("*2,000,000,000 rows*GB*Keep only*");
        CsvText.Refusal(() => MemoryLimit.Copy(new MemoryStream(new byte[200_000]), mostBytes: 100_000))
            .Message.Should().Match("*cannot seek*2 GB*path*");
    }

    // Runs of 0xFF and 0x7F make the largest lengths.
    private static byte[] Damage(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        for (int change = random.Next(3); change >= 0; change--)
        {
            int place = random.Next(bytes.Length);
            byte value = random.GetItems<byte>([0, 0xFF, 0x7F, (byte)'9', (byte)random.Next(256)], 1)[0];
            bytes.AsSpan(place, Math.Min(1 + random.Next(8), bytes.Length - place)).Fill(value);
        }

        return bytes;
    }

    private static void UseWhole(StudyData data)
    {
        _ = data.ToString();
        data.WriteCsv(Stream.Null);
    }
}
