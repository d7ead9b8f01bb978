namespace PropensityMatching.Tests;

public class CsvSplitterTests
{
    [Theory]
    [InlineData(200)]
    [InlineData(1 << 22)]
    public void Any_cells_come_back_as_written_wherever_the_buffer_ends(int longestRow)
    {
        var random = new Random(1);
        string Cell() => new(random.GetItems<char>("abcdef 0123456789,\n\"", random.Next(7)));
        string[] Row() => [.. Enumerable.Range(0, random.Next(2, 12)).Select(_ => Cell())];
        string[][] rows = [.. Enumerable.Range(0, 5000).Select(_ => Row())];
        string text = string.Join('\n', rows.Select(row => string.Join(',', row.Select(Quote))));

        (List<string[]> read, CsvSplitter.Outcome last) = Split(text, longestRow);

        last.Should().Be(CsvSplitter.Outcome.End);
        Assert.Equal(rows, read);
    }

    [Fact]
    public void A_quote_within_a_field_is_text() =>
        Split("5\" nail, \"b\"\n", 100).Rows.Single().Should().Equal("5\" nail", " \"b\"");

    [Theory]
    [InlineData("a,\"b\nc,d\n")]
    [InlineData("a,\"b\"c\n")]
    public void A_quote_that_does_not_end_its_field_is_reported(string text) =>
        Split(text, 100).Last.Should().Be(CsvSplitter.Outcome.StrayQuote);

    [Fact]
    public void A_row_may_outgrow_the_first_buffer_but_not_the_limit()
    {
        string wide = string.Join(',', Enumerable.Range(0, 30_000));

        Split($"{wide}\n{wide}\n", 1 << 22).Rows.Select(row => row[^1]).Should().Equal("29999", "29999");
        Split(wide, 100_000).Last.Should().Be(CsvSplitter.Outcome.TooLong);
    }

    private static string Quote(string cell) =>
        cell.AsSpan().ContainsAny(",\n\"") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

    private static (List<string[]> Rows, CsvSplitter.Outcome Last) Split(string text, int longestRow)
    {
        using var splitter = new CsvSplitter(new StringReader(text), ',', longestRow);
        string Field(int index) => CsvCell.Unquoted(splitter.Written(index)).ToString();
        List<string[]> rows = [];
        CsvSplitter.Outcome outcome = splitter.Read();
        for (; outcome == CsvSplitter.Outcome.Row; outcome = splitter.Read())
        {
            rows.Add([.. Enumerable.Range(0, splitter.FieldCount).Select(Field)]);
        }

        return (rows, outcome);
    }
}
