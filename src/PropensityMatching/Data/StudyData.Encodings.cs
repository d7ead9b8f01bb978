using System.Text;

namespace PropensityMatching;

// Reading Stata and SAS files whose text is neither UTF-8 nor Windows-1252, which the files do not say.
public sealed partial class StudyData
{
    /// <summary>As <see cref="ReadStata(string)"/>, for text in a stated encoding, as before Stata 14.</summary>
    /// <param name="path">The file.</param>
    /// <param name="encoding">Such as <c>CodePagesEncodingProvider.Instance.GetEncoding("GBK")</c>.</param>
    /// <exception cref="ArgumentException">An argument is null, or <paramref name="path"/> is empty.</exception>
    /// <exception cref="IOException">The file cannot be found or read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read.</exception>
    /// <exception cref="StudyDataException">The file is damaged or too large, or not in that encoding.</exception>
    public static StudyData ReadStata(string path, Encoding encoding)
    {
        ArgumentNullException.ThrowIfNull(encoding);
        return Read(path, source => StataReader.Read(source, encoding));
    }

    /// <summary>As <see cref="ReadStata(string, Encoding)"/>, from a stream, which is left open.</summary>
    /// <exception cref="ArgumentException">An argument is null, or the stream is not readable.</exception>
    /// <exception cref="IOException">Reading fails.</exception>
    /// <exception cref="StudyDataException">The content is damaged or too large, or not in that encoding.</exception>
    public static StudyData ReadStata(Stream stream, Encoding encoding)
    {
        ArgumentNullException.ThrowIfNull(encoding);
        return Read(stream, source => StataReader.Read(source, encoding));
    }

    /// <summary>As <see cref="ReadSasTransport(string)"/>, for text in a stated encoding.</summary>
    /// <param name="path">The file.</param>
    /// <param name="dataSet">The name of one data set of several, or null for the only one.</param>
    /// <param name="encoding">That of the SAS session which wrote the file.</param>
    /// <exception cref="ArgumentException">The path or the encoding is null, or the path is empty.</exception>
    /// <exception cref="IOException">The file cannot be found or read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read.</exception>
    /// <exception cref="StudyDataException">The file is damaged or too large, or not in that encoding.</exception>
    public static StudyData ReadSasTransport(string path, string? dataSet, Encoding encoding)
    {
        ArgumentNullException.ThrowIfNull(encoding);
        return Read(path, source => SasTransportReader.Read(source, dataSet, encoding));
    }

    /// <summary>
    /// As <see cref="ReadSasTransport(string, string, Encoding)"/>, from a stream, which is left open.
    /// </summary>
    /// <exception cref="ArgumentException">The stream or the encoding is null, or the stream is unreadable.</exception>
    /// <exception cref="IOException">Reading fails.</exception>
    /// <exception cref="StudyDataException">The content is damaged or too large, or not in that encoding.</exception>
    public static StudyData ReadSasTransport(Stream stream, string? dataSet, Encoding encoding)
    {
        ArgumentNullException.ThrowIfNull(encoding);
        return Read(stream, source => SasTransportReader.Read(source, dataSet, encoding));
    }
}
