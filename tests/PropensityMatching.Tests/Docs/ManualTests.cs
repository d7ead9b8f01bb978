using System.Text.RegularExpressions;

namespace PropensityMatching.Tests;

/// <summary>Keeps the manual true to the code.</summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [
            "README.md",
            "CONTRIBUTING.md",
            .. Directory
                .EnumerateFiles(Repository.PathOf("docs"), "*.md")
                .Select(path => $"docs/{Path.GetFileName(path)}"),
        ];

    /// <summary>Asserts that a page holds the text between two markers, or under UPDATE_DOCS writes it there.</summary>
    internal static void AssertGenerated(string page, string opening, string closing, string expected)
    {
        string text = Read(page);
        int start = text.IndexOf(opening, StringComparison.Ordinal) + opening.Length;
        int end = text.IndexOf(closing, start, StringComparison.Ordinal);
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null)
        {
            File.WriteAllText(Repository.PathOf(page), $"{text[..start]}\n{expected}\n{text[end..]}");
            return;
        }

        text[start..end].Trim().Should().Be(expected);
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_example_is_run_by_a_test(string page)
    {
        string tests = string.Concat(
            Directory
                .EnumerateFiles(
                    Repository.PathOf("tests/PropensityMatching.Tests"),
                    "*Examples.cs",
                    SearchOption.AllDirectories)
                .Select(File.ReadAllText));

        CodeBlock()
            .Matches(Read(page))
            .Select(block => block.Groups[1].Value)
            .Where(code => !Squeeze(tests).Contains(Squeeze(code), StringComparison.Ordinal))
            .Should()
            .BeEmpty();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file(string page) =>
        Link()
            .Matches(Read(page))
            .Select(link => link.Groups[1].Value)
            .Where(target => !Path.Exists(Repository.PathOf(Path.Combine(Path.GetDirectoryName(page)!, target))))
            .Should()
            .BeEmpty();

    [Fact]
    public void Every_warning_is_explained() =>
        Read("docs/warnings-and-errors.md")
            .Should()
            .ContainAll(Enum.GetNames<WarningCode>().Select(code => $"| `{code}` |"));

    [Fact]
    public void The_table_of_combinations_is_the_one_in_the_code() =>
        AssertGenerated("docs/combinations.md", "<!-- generated -->", "<!-- end -->", CombinationPage.Write());

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page)).ReplaceLineEndings("\n");

    // A formatter may break lines and add trailing commas.
    private static string Squeeze(string code) => Layout().Replace(code, "");

    [GeneratedRegex(@"\s+|,(?=\s*\])")]
    private static partial Regex Layout();

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex Link();
}
