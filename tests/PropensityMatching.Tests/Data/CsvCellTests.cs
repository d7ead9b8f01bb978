namespace PropensityMatching.Tests;

public sealed class CsvCellTests
{
    [Theory]
    [InlineData("x;y\n1,234;1\n5,678;2\n", ',', 1.234)]
    [InlineData("x;y\n1.234;1\n5.678;2\n", ',', 1234)]
    [InlineData("x,y\n\"1,234\",1\n15,2\n", '.', 1234)]
    public void An_ambiguous_separator_is_refused_until_the_option_settles_it(string text, char separator, double first)
    {
        CsvText.Refusal(() => CsvText.Read(text).Numbers("x")).Message.Should().Contain("WithDecimalSeparator");
        CsvText.Read(text, CsvOptions.Default.WithDecimalSeparator(separator)).Numbers("x")[0].Should().Be(first);
    }

    [Fact]
    public void A_slipped_comma_does_not_turn_decimals_into_thousands() =>
        CsvText.Refusal(() => CsvText.Read("x,y\n1.234,0.5\n\"1,5\",1\n2.345,2\n").Numbers("x")).Rows.Should().Equal(1);

    [Fact]
    public void A_stray_cell_is_named_only_when_its_column_is_used()
    {
        string text = "age,y\n" + string.Concat(Enumerable.Range(0, 20_000).Select(i => $"{i % 60}.0,1\n")) + "old,1\n";
        StudyData data = CsvText.Read(text);

        Formula.Parse("y").Build(data).Names.Should().Equal("y");
        CsvText.Refusal(() => Formula.Parse("age").Build(data)).Message.Should().Match("*'age'*'old'*row 20001*");
        CsvText.Refusal(() => data.GetNumbers("age", "time")).Rows.Should().Equal(20_000);
        Formula.Parse("factor(age)").Build(data).Names.Should().HaveCount(60);
        data.Texts("age")[1].Should().Be("1.0");
        data.Where(row => row.Text("age") != "old").Numbers("age")[7].Should().Be(7);
        CsvText.Read(text, CsvOptions.Default.WithMissingMarkers("old")).Numbers("age")[^1].Should().Be(double.NaN);
    }

    [Fact]
    public void Amounts_with_a_unit_are_not_taken_for_categories() =>
        CsvText.Refusal(() => Formula.Parse("x").Build(CsvText.Read("x\n5%\n7%\n5%\n"))).Message.Should().Contain("5%");

    [Theory]
    [InlineData("7", "007")]
    [InlineData("123456789012345678", "123456789012345679")]
    public void Distinct_ids_stay_distinct(string first, string second)
    {
        StudyData data = CsvText.Read($"id\n{first}\n{second}\n{first}\n");
        data.GetCategories("id").Levels.Should().BeEquivalentTo(first, second);
        CsvText.Refusal(() => data.Numbers("id")).Message.Should().Contain("ids");
    }

    [Fact]
    public void Padded_numbers_and_flags_keep_their_spelling()
    {
        StudyData data = CsvText.Read("month,flag,sex\n10,Yes,F\n02,No,F\n");
        data.Numbers("month").Should().Equal(10, 2);
        data.GetCategories("month").Levels.Should().Equal("02", "10");
        data.GetCategories("flag").Levels.Should().Equal("No", "Yes");
        data.GetColumn("sex").Should().BeOfType<CategoricalColumn>();
    }

    [Fact]
    public void A_numeric_marker_is_missing_however_it_is_written() =>
        CsvText.Read("x\n-99\n1\n-99.0\n", CsvOptions.Default.WithMissingMarkers("-99"))
            .Numbers("x").Should().Equal(double.NaN, 1, double.NaN);

    [Fact]
    public void Written_text_is_never_a_live_formula()
    {
        StudyData data = StudyData.Empty.WithColumn("=a", ["=1+1", "@x,y", null]).WithColumn("b", [-1.5, 0.1, 2]);
        CsvText.Write(data).Should().Be("'=a,b\n'=1+1,-1.5\n\"'@x,y\",0.1\nNA,2\n");
    }
}
