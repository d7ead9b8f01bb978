namespace PropensityMatching;

// Finding the file that a path leads to.
internal static partial class SafeFile
{
    private const int MostLinks = 40;

    // A link's ".." leaves the folder that really holds it, so every link on the way is followed, one part at a time.
    private static string WithoutLinks(string path)
    {
        string resolved = "";
        Stack<string> parts = [];
        void Enter(string route)
        {
            string root = Path.GetPathRoot(route) ?? "";
            resolved = root.Length > 0 ? root : resolved;
            char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
            foreach (string part in Enumerable.Reverse(route[root.Length..].Split(separators)))
            {
                parts.Push(part);
            }
        }

        Enter(Path.GetFullPath(path));
        int links = 0;
        while (parts.TryPop(out string? part))
        {
            if (part is "" or "." or "..")
            {
                resolved = !Directory.Exists(resolved)
                    ? throw new DirectoryNotFoundException($"Could not find a part of the path '{path}'.")
                    : part == ".." ? Path.GetDirectoryName(resolved) ?? resolved : resolved;
            }
            else if (new FileInfo(Path.Join(resolved, part)).LinkTarget is string route)
            {
                Enter(++links <= MostLinks ? route : throw new IOException($"The links of '{path}' form a loop."));
            }
            else
            {
                resolved = Path.Join(resolved, part);
            }
        }

        return resolved;
    }
}
