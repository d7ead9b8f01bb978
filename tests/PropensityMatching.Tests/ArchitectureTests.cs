using System.Text.RegularExpressions;

namespace PropensityMatching.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "Numerics",
        "Data",
        "Models",
        "Matching",
        "Adjustments",
        "Diagnostics",
        "Effects",
        "Variance",
        "Estimators",
    ];

    [Fact]
    public void A_folder_uses_only_the_types_of_those_above_it()
    {
        (int Layer, string Name, string Code)[] files =
        [
            .. Layers.SelectMany(
                (folder, layer) =>
                    Directory
                        .EnumerateFiles(
                            Repository.PathOf($"src/PropensityMatching/{folder}"),
                            "*.cs",
                            SearchOption.AllDirectories)
                        .Select(path =>
                            (
                                layer,
                                Path.GetFileNameWithoutExtension(path),
                                CommentOrText().Replace(File.ReadAllText(path), "")))),
        ];

        IEnumerable<string> upwardUses =
            from user in files
            from used in files
            where
                used.Layer > user.Layer
                && Regex.IsMatch(user.Code, $@"new {used.Name}\b|(?<![.\w]){used.Name}(\.[A-Z]|\??(\[\])? [a-z_])")
            select $"{user.Name} uses {used.Name}";

        upwardUses.Should().BeEmpty();
    }

    [Fact]
    public void One_using_directive_reaches_the_whole_api() =>
        typeof(Study)
            .Assembly.ExportedTypes.Concat(typeof(ForestPlot).Assembly.ExportedTypes)
            .Should()
            .OnlyContain(type => type.Namespace == "PropensityMatching");

    [GeneratedRegex("//.*|\"[^\"\n]*\"")]
    private static partial Regex CommentOrText();
}
