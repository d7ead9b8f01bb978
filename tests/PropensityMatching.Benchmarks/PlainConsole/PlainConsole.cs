using System.Runtime.CompilerServices;

namespace PropensityMatching.Benchmarks;

/// <summary>
/// A console project with default settings that takes the library as a package, as a user's does. A first call costs
/// less there than in this project, since the package is precompiled for Linux x64.
/// </summary>
internal sealed class PlainConsole : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    public PlainConsole()
    {
        string feed = Path.Combine(_folder, "feed");
        string project = Path.Combine(_folder, "console");
        string version = $"0.0.0-benchmark{DateTime.UtcNow:yyyyMMddHHmmss}";
        string library = Path.Combine(Repository, "src", "PropensityMatching");
        Timing.Run("dotnet", "pack", library, "-c", "Release", "-o", feed, $"-p:PackageVersion={version}");

        Directory.CreateDirectory(project);
        File.WriteAllText(Path.Combine(project, "Console.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources>
              </PropertyGroup>
              <ItemGroup>
                <Compile Include="{Sources}/Program.cs;{Sources}/../Job.cs;{Sources}/../Timing.cs" />
                <PackageReference Include="PropensityMatching" Version="{version}" />
              </ItemGroup>
            </Project>
            """);
        foreach (string form in new[] { "packaged", "portable" })
        {
            Timing.Run("dotnet", "build", project, "-c", "Release", "-o", Path.Combine(_folder, form));
        }

        // Every platform but Linux x64 loads the portable assembly, and so does a project reference.
        string portable = Path.Combine(_folder, "portable");
        string images = Path.Combine(portable, "runtimes");
        foreach (string image in Directory.GetFiles(images, "*.dll", SearchOption.AllDirectories))
        {
            File.Copy(Path.Combine(portable, Path.GetFileName(image)), image, overwrite: true);
        }
    }

    public static string Repository => Path.GetFullPath(Path.Combine(Sources, "..", "..", ".."));

    public string Packaged => Path.Combine(_folder, "packaged", "Console");

    public string Portable => Path.Combine(_folder, "portable", "Console");

    private static string Sources => FolderOfCaller();

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static string FolderOfCaller([CallerFilePath] string path = "") => Path.GetDirectoryName(path)!;
}
