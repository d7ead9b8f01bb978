using Microsoft.DotNet.Interactive.Formatting;

namespace PropensityMatching.Tests;

public class NotebookTests
{
    [Fact]
    public void A_notebook_shows_the_text_of_a_marked_type_and_not_its_properties()
    {
        var marked = new Derived();

        marked.ToDisplayString("text/plain").Should().Be("size <= 20");
        marked.ToDisplayString("text/html").Should().Be("<pre>size &lt;= 20</pre>");
    }

    [Fact]
    public void A_notebook_shows_the_columns_of_data_as_text() =>
        CsvText.Read("<age>\n41\n").ToDisplayString("text/html")
            .Should().StartWith("<pre>1 row, 1 column").And.Contain("&lt;age&gt;").And.NotContain("41");

    [TypeFormatterSource]
    private class Marked
    {
        public string Row { get; } = "private";

        public override string ToString() => "size <= 20";
    }

    private sealed class Derived : Marked;
}
