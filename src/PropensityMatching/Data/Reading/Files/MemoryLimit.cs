namespace PropensityMatching;

/// <summary>Refuses data that cannot fit in memory, before they are allocated where that can be foreseen.</summary>
internal static class MemoryLimit
{
    private const string Remedy =
        "Keep only the rows and columns that the study needs, as with a query through FromDataReader, "
        + "or give the process more memory.";

    private static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The number of rows, if a table of them can fit.</summary>
    public static int RequireRoom(long rows, long bytesPerRow)
    {
        if (rows > Array.MaxLength)
        {
            throw new StudyDataException(
                $"The file has {Phrases.Count(rows)} rows, and the limit is {Phrases.Count(Array.MaxLength)}.");
        }

        FreeMemory.Require((double)rows * bytesPerRow, $"The file, with its {Phrases.Count(rows)} rows,", Remedy);
        return (int)rows;
    }

    /// <summary>What to throw in place of an <see cref="OutOfMemoryException"/>.</summary>
    public static StudyDataException Exhausted(string subject) => new(
        $"{subject} cannot fit in memory, of which the process may use {FreeMemory.InWords(Available)}. {Remedy}");

    /// <summary>The rest of a stream, in one that can seek.</summary>
    public static MemoryStream Copy(Stream stream, long mostBytes)
    {
        const string UseFile = "Save it to a file, which may be gzip, and pass the path: a file is not copied.";
        var copy = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int length = stream.Read(buffer); length > 0; length = stream.Read(buffer))
        {
            if (copy.Length + length > mostBytes)
            {
                throw new StudyDataException(
                    "The stream cannot seek, so it is copied into memory, and it is past the limit of 2 GB. "
                    + UseFile);
            }

            try
            {
                copy.Write(buffer, 0, length);
            }
            catch (OutOfMemoryException)
            {
                throw new StudyDataException(
                    "The stream cannot seek, so it is copied into memory, which ran out after "
                    + $"{FreeMemory.InWords(copy.Length)}. {UseFile}");
            }
        }

        copy.Position = 0;
        return copy;
    }
}
