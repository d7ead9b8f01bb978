namespace PropensityMatching.Tests;

public sealed class CsvTypeTests
{
    [Theory]
    [InlineData(@"\N")]
    [InlineData("#NULL!")]
    [InlineData("#DIV/0!")]
    [InlineData(".b")]
    [InlineData("._")]
    [InlineData("(null)")]
    public void Another_program_s_marker_is_missing_however_many_cells_it_fills(string marker) =>
        CsvText.Read($"x,y\n{marker},1\n{marker},2\n{marker},3\n7,4\n").Numbers("x")
            .Should().Equal(double.NaN, double.NaN, double.NaN, 7);

    [Fact]
    public void A_word_that_may_be_a_marker_is_not_taken_for_a_level()
    {
        StudyData data = CsvText.Read("x,y\nNone,1\nNone,2\nNone,3\n7,4\n8,5\n");

        CsvText.Refusal(() => Formula.Parse("x").Build(data)).Message.Should().Match("*'None'*WithMissingMarkers*");
        data.WithMissingMarkers("x", "None").Numbers("x").Should().Equal(double.NaN, double.NaN, double.NaN, 7, 8);
    }

    [Fact]
    public void Yes_and_no_are_a_flag_once_a_third_answer_is_missing() =>
        CsvText.Read("x\nYes\nSkipped\nNo\n").WithMissingMarkers("x", "Skipped").Numbers("x")
            .Should().Equal(1, double.NaN, 0);

    [Fact]
    public void A_few_lengths_of_time_in_words_stay_a_factor()
    {
        StudyData data = CsvText.Read("x,y\n7 days,1\n14 days,1\n28 days,1\n7 days,1\n14 days,1\n28 days,1\n");

        Formula.Parse("x").Build(data).Names.Should().Equal("x14 days", "x28 days");
        data.GetNumbers("x", "time").Should().Equal(7, 14, 28, 7, 14, 28);
    }

    [Fact]
    public void Markers_are_set_by_column()
    {
        CsvOptions options = CsvOptions.Default
            .WithoutStandardMissingMarkers("region")
            .WithColumnMissingMarkers("age", "999");
        StudyData data = CsvText.Read("region,age,cost\nEU,40,NA\nNA,999,999\n,NA,1\n", options);

        data.Texts("region").Should().Equal("EU", "NA", null);
        data.Numbers("age").Should().Equal(40, double.NaN, double.NaN);
        data.Numbers("cost").Should().Equal(double.NaN, 999, 1);
    }

    [Fact]
    public void Quoted_codes_keep_their_text()
    {
        StudyData data = CsvText.Read("code,n\n\"1.10\",1\n\"1.1\",2\n\"042.0\",3\n");

        data.Texts("code").Should().Equal("1.10", "1.1", "042.0");
        data.GetCategories("code").Levels.Should().HaveCount(3);
    }

    [Theory]
    [InlineData("x,answers\n1.250,1\n2.500,\"1,3\"\n3.125,3\n")]
    [InlineData("x,answers\n1.250,1\n2.500,\"1,3,4\"\n3.125,3\n")]
    [InlineData("x,answers\n1.250,1\n2.500,\"1,3\"\n3.125,other\n")]
    public void A_list_of_answers_changes_no_decimals(string text)
    {
        StudyData data = CsvText.Read(text);

        data.Numbers("x").Should().Equal(1.25, 2.5, 3.125);
        CsvText.Refusal(() => data.Numbers("answers")).Column.Should().Be("answers");
    }

    [Fact]
    public void Yes_and_no_in_any_spelling_are_one_flag()
    {
        StudyData data = CsvText.Read("x\nYes\ny\nTRUE\n1\nno\nN\nfalse\n0\n");

        data.Numbers("x").Should().Equal(1, 1, 1, 1, 0, 0, 0, 0);
        data.GetCategories("x").Levels.Should().HaveCount(2);
    }

    [Fact]
    public void Two_Unicode_forms_are_one_level() =>
        CsvText.Read("x\nK\u00F6ln\nKo\u0308ln\n").GetCategories("x").Levels.Should().Equal("K\u00F6ln");

    [Fact]
    public void European_letters_are_composed_without_the_system_s_tables() =>
        UnicodeText.ComposeLatin("Ko\u0308ln Plzen\u030C Sa\u0303o E\u0301vry \u0301x\u0301")
            .Should().Be("K\u00F6ln Plze\u0148 S\u00E3o \u00C9vry \u0301x\u0301");

    [Fact]
    public void Quoted_decimal_commas_between_semicolons_are_no_lists() =>
        CsvText.Read("\"x\";\"y\"\n\"2\";\"1\"\n\"2,5\";\"0\"\n").Numbers("x").Should().Equal(2, 2.5);

    [Theory]
    [InlineData("2024-02-29", "2024-02-29")]
    [InlineData("2024/2/29 13:45", "2024-02-29T13:45:00")]
    [InlineData("2024-02-29T23:30:00-01:00", "2024-03-01T00:30:00")]
    [InlineData("29.02.2024", "2024-02-29")]
    [InlineData("2/29/2024 12:05:00 AM", "2024-02-29T00:05:00")]
    [InlineData("29FEB2024:13:45:10", "2024-02-29T13:45:10")]
    [InlineData("\"February 29, 2024\"", "2024-02-29")]
    public void Dates_are_read(string cell, string date) =>
        Days.FormatDate(CsvText.Read($"x,y\n{cell},1\n").GetDates("x", null)[0]).Should().Be(date);

    [Theory]
    [InlineData("12 days", 12)]
    [InlineData("1 days 06:00:00", 1.25)]
    [InlineData("-1 days +18:00:00", -0.25)]
    [InlineData("2.12:00:00", 2.5)]
    [InlineData("36:00:00", 1.5)]
    public void Durations_count_in_days(string cell, double days) =>
        CsvText.Read($"x,y\n{cell},1\n").GetNumbers("x", "time").Should().Equal(days);

    [Fact]
    public void An_ambiguous_order_of_day_and_month_is_refused_until_it_is_stated()
    {
        StudyData data = CsvText.Read("start,end\n01/02/2024,2024-03-01\n03/02/2024,2024-03-01\n");
        Formula stay = Formula.Parse("I(end - start)");

        CsvText.Refusal(() => stay.Build(data)).Message.Should().Match("*'start'*order of day and month*WithDates*");
        stay.Build(data.WithDates("start", "d/M/yyyy")).Columns[0].Should().Equal(29, 27);
        stay.Build(data.WithDates("start", "M/d/yyyy")).Columns[0].Should().Equal(59, -1);
        CsvText.Refusal(() => data.WithDates("start", "yyyyMMdd")).Rows.Should().Equal(0, 1);
    }

    [Fact]
    public void Numbers_can_be_dates() =>
        CsvText.Read("x,y\n19700103,1\n,2\n").WithDates("x", "yyyyMMdd").Numbers("x").Should().Equal(2, double.NaN);

    [Fact]
    public void The_data_print_their_columns_and_no_cells() =>
        CsvText.Read("age,site,seen,ill\n41,Bern,2024-02-29,yes\n,Chur,,no\n").WithLabel("age", "Age in years")
            .ToString().Should().Be("""
                2 rows, 4 columns
                Column            Type  Missing  Label
                age             number        1  Age in years
                site    text, 2 levels        0
                seen              date        1
                ill                0/1        0
                """);
}
