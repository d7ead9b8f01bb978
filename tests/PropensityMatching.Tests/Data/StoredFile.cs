using System.IO.Compression;

namespace PropensityMatching.Tests;

/// <summary>The files that Files/write.R wrote.</summary>
internal static class StoredFile
{
    public static string PathOf(string name) => Repository.PathOf($"tests/PropensityMatching.Tests/Data/Files/{name}");

    public static byte[] Bytes(string name) => File.ReadAllBytes(PathOf(name));

    /// <summary>Reads bytes with the reader that suits the name's ending.</summary>
    public static StudyData Read(string name, byte[] bytes) => Path.GetExtension(name) switch
    {
        ".dta" => StudyData.ReadStata(new MemoryStream(bytes)),
        ".xpt" => StudyData.ReadSasTransport(new MemoryStream(bytes)),
        _ => StudyData.ReadCsv(new MemoryStream(bytes)),
    };

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>Checks the columns that both the Stata and the SAS files have.</summary>
    public static void ShouldHoldTheCohort(this StudyData data)
    {
        data.Numbers("id").Should().Equal(1, 2, 3, 4, 5);
        data.Numbers("dose").Should().Equal(0, -0.1, 1e-30, 123456789.125, double.NaN);
        data.Numbers("died").Should().Equal(1, 0, double.NaN, 0, 1);
        data.Numbers("income").Should().Equal(1, double.NaN, 3, double.NaN, double.NaN);
        data.Texts("site").Should().Equal("Zürich", null, "NA", "007", "Zürich");
        data.Texts("seen").Should().Equal("1960-01-01", "1959-12-31", "2024-02-29", null, "1970-01-01");
        data.Texts("stamp").Should().Equal("2024-02-29T13:45:10", null, "1960-01-01", "1999-12-31T23:59:59", null);
        data.LabelOf("dose").Should().Be("Dose in mg");
        data.LabelOf("id").Should().BeNull();
    }
}
