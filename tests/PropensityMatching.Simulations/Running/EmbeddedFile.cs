namespace PropensityMatching.Simulations;

/// <summary>The CSV files under Studies, which are built into the program.</summary>
internal static class EmbeddedFile
{
    public static string[] Lines(string name)
    {
        using var reader = new StreamReader(typeof(EmbeddedFile).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().TrimEnd().ReplaceLineEndings("\n").Split('\n');
    }
}
