namespace PropensityMatching;

// The ways in which a whole draft takes a file's place. Each removes the draft, unless it is the only whole copy.
internal static partial class SafeFile
{
    /// <summary>Runs Windows' replacement, which can fail after the earlier file has left its place.</summary>
    /// <param name="draft">The new file.</param>
    /// <param name="target">The earlier file.</param>
    /// <param name="replaceWithBackup">Replaces it, and keeps the earlier file at the path that it is given.</param>
    public static void Replace(string draft, string target, Action<string> replaceWithBackup)
    {
        string backup = DraftBeside(target);
        try
        {
            replaceWithBackup(backup);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (!File.Exists(target) && !TryMove(backup, target))
            {
                throw Stranded(draft, target, error);
            }

            CopyOver(draft, target);
        }

        File.Delete(backup);
    }

    // A file that is mounted into a container cannot be moved over.
    private static bool TryMove(string source, string target)
    {
        try
        {
            File.Move(source, target, overwrite: true);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    // The file stays the same file, so it keeps its owner, group, access list and other names.
    private static void CopyOver(string draft, string target)
    {
        bool isOverwritten = false;
        try
        {
            using FileStream source = File.OpenRead(draft);
            using var file = new FileStream(target, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0);
            ClaimRoom(file, source);
            isOverwritten = true;
            source.CopyTo(file);
            file.SetLength(source.Length);
            file.Flush(flushToDisk: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (isOverwritten)
            {
                throw Stranded(draft, target, error);
            }

            File.Delete(draft);
            throw;
        }

        File.Delete(draft);
    }

    // The part beyond the earlier end goes first, so that a full disk shows while the earlier content is whole.
    private static void ClaimRoom(FileStream file, FileStream source)
    {
        long earlier = file.Length;
        try
        {
            source.Position = file.Position = earlier;
            source.CopyTo(file);
            source.Position = file.Position = 0;
        }
        catch (IOException)
        {
            file.SetLength(earlier);
            throw;
        }
    }

    private static IOException Stranded(string draft, string target, Exception cause) =>
        new($"'{target}' could not be replaced. The new content is whole, and is kept in '{draft}'.", cause);
}
