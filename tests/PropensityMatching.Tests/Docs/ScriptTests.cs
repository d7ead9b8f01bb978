namespace PropensityMatching.Tests;

public class ScriptTests
{
    // .ci/run runs the script.
    [Fact]
    public void The_manual_shows_the_script_as_it_is() => ManualTests.AssertGenerated(
        "docs/start.md",
        "<!-- script -->",
        "<!-- end -->",
        $"```cs\n{File.ReadAllText(Repository.PathOf("samples/Script/analysis.cs")).ReplaceLineEndings("\n")}```");
}
