namespace PropensityMatching;

/// <summary>
/// Writes a file beside its place and then moves it there, so that a failure leaves the earlier file whole. It uses
/// nothing else of the library, because the Plots project compiles it too.
/// </summary>
internal static class SafeFile
{
    private const int LongestNameKept = 40;

    public static void Write(string path, Action<Stream> write)
    {
        if (File.Exists(path))
        {
            // Opening it refuses a file that is read-only or locked, which a move would replace regardless.
            using var existing = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.None, bufferSize: 0);
            if (!existing.CanSeek || existing.Length == 0)
            {
                WriteInPlace(existing, write);
                return;
            }
        }

        var file = new FileInfo(path);
        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(true)!.FullName;
        string draft = DraftBeside(target);
        try
        {
            using (FileStream stream = CreateLike(draft, target))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            MoveOver(draft, target);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    // A pipe or a device must not be replaced. Neither it nor an empty file has content to lose.
    private static void WriteInPlace(FileStream existing, Action<Stream> write)
    {
        try
        {
            write(existing);
        }
        catch when (existing.CanSeek && existing.Length > 0)
        {
            existing.SetLength(0);
            throw;
        }
    }

    private static string DraftBeside(string target)
    {
        string name = Path.GetFileName(target);
        string stem = name.Length <= LongestNameKept ? name : "draft";
        return Path.Join(Path.GetDirectoryName(target), $"{stem}.{Guid.NewGuid():N}.tmp");
    }

    // A file of patients that only its owner may read stays so.
    private static FileStream CreateLike(string draft, string target)
    {
        var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            UnixFileMode mode = File.GetUnixFileMode(target);
            if (mode != File.GetUnixFileMode(stream.SafeFileHandle))
            {
                File.SetUnixFileMode(stream.SafeFileHandle, mode);
            }
        }

        return stream;
    }

    private static void MoveOver(string draft, string target)
    {
        if (File.Exists(target))
        {
            // Unlike a move, this keeps the access rules of a file on Windows.
            File.Replace(draft, target, destinationBackupFileName: null, ignoreMetadataErrors: true);
        }
        else
        {
            File.Move(draft, target, overwrite: true);
        }
    }
}
