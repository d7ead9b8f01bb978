namespace PropensityMatching;

/// <summary>
/// Writes a draft beside a file's place and then puts it there, so that a failure leaves the earlier file whole. It
/// uses nothing else of the library, because the Plots project compiles it too.
/// </summary>
internal static partial class SafeFile
{
    private const int LongestNameKept = 40;

    public static void Write(string path, Action<Stream> write)
    {
        using (FileStream? existing = OpenExisting(path))
        {
            if (existing is not null && (!existing.CanSeek || existing.Length == 0))
            {
                WriteInPlace(existing, write);
                return;
            }
        }

        string target = WithoutLinks(path);
        string draft = DraftBeside(target);
        try
        {
            WriteThrough(draft, target, write);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && !File.Exists(draft)
            && error.Message.Contains(draft, StringComparison.Ordinal))
        {
            string message = error.Message.Replace(draft, Path.GetFullPath(path), StringComparison.Ordinal);
            throw error switch
            {
                UnauthorizedAccessException => new UnauthorizedAccessException(message),
                DirectoryNotFoundException => new DirectoryNotFoundException(message),
                _ => (Exception)new IOException(message, error.HResult),
            };
        }
    }

    // Opening refuses a file that is read-only or locked, which a move would replace regardless.
    private static FileStream? OpenExisting(string path)
    {
        try
        {
            return Path.Exists(path) ? OpenToWrite(path) : null;
        }
        catch (FileNotFoundException)
        {
            // A link whose file is still to be made.
            return null;
        }
    }

    private static FileStream OpenToWrite(string path) =>
        new(path, FileMode.Open, FileAccess.Write, FileShare.None, bufferSize: 0);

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

    private static void WriteThrough(string draft, string target, Action<Stream> write)
    {
        bool replaces = File.Exists(target);
        bool canMove;
        try
        {
            using FileStream stream = CreateDraft(draft, isPrivate: replaces);
            write(stream);
            stream.Flush(flushToDisk: true);
            canMove = !replaces || OperatingSystem.IsWindows() || TryGiveAccessOf(target, stream);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }

        if (canMove && OperatingSystem.IsWindows() && replaces)
        {
            // Unlike a move, this keeps the access rules of a file on Windows.
            Replace(draft, target, backup => File.Replace(draft, target, backup));
        }
        else if (!canMove || !TryMove(draft, target))
        {
            CopyOver(draft, target);
        }
    }

    private static string DraftBeside(string target)
    {
        string name = Path.GetFileName(target);
        string stem = name.Length <= LongestNameKept ? name : "draft";
        return Path.Join(Path.GetDirectoryName(target), $"{stem}.{Guid.NewGuid():N}.tmp");
    }

    // Until the draft has the access rules of the file that it replaces, only its owner may open it.
    private static FileStream CreateDraft(string draft, bool isPrivate)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        options.Share = FileShare.None;
        if (isPrivate && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new FileStream(draft, options);
    }
}
