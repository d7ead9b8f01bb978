using System.Text;

namespace PropensityMatching.Tests;

/// <summary>Reads CSV written in place in a test.</summary>
internal static class CsvText
{
    public static StudyData Read(string text, CsvOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    public static StudyData Read(byte[] bytes, CsvOptions? options = null) =>
        StudyData.ReadCsv(new MemoryStream(bytes), options ?? CsvOptions.Default);

    public static string Write(StudyData data)
    {
        using var stream = new MemoryStream();
        data.WriteCsv(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static StudyDataException Refusal(Func<object> action) => Assert.Throws<StudyDataException>(action);
}
