using System.Text;

namespace PropensityMatching.Tests;

public sealed class CsvLayoutTests
{
    private const string Rows = "a,40,1.5\nb,50,2.5\nc,60,4\n";
    private const string Clean = "site,age,dose\n" + Rows;

    [Theory]
    [InlineData("\"site\" \"age\" \"dose\"\n\"1\" \"a\" 40 1.5\n\"2\" \"b\" 50 2.5\n\"3\" \"c\" 60 4\n")]
    [InlineData("\"site\",\"age\",\"dose\"\n\"Ann\",\"a\",40,1.5\n\"Bo\",\"b\",50,2.5\n\"Cy\",\"c\",60,4\n")]
    [InlineData("site\tage\tdose\n1\ta\t40\t1.5\n2\tb\t50\t2.5\n3\tc\t60\t4\n")]
    [InlineData("site age dose\na 40 1.5\nb 50 2.5\nc 60 4\n")]
    [InlineData(" site   age  dose\n    a    40   1.5 \n    b    50   2.5\n    c    60     4\n")]
    [InlineData(Clean + "\u001A")]
    [InlineData("site,age,dose\r\na,40,1.5\r\nb,50,2.5\r\nc,60,4\u001A\u001A")]
    [InlineData("site,age,dose\nHospital,Age in years,Dose (mg)\n" + Rows)]
    [InlineData("site,age,dose\nWhere?,How old?,How much?\n{Import:Q1},{Import:Q2},{Import:Q3}\n" + Rows)]
    [InlineData("site,age,dose\n----,---,----\n" + Rows + "\n(3 rows affected)\n")]
    [InlineData("site,age,dose\n,-,mg\n" + Rows)]
    [InlineData(Clean + "Total,150,8\n")]
    [InlineData(Clean + ",,\nMean,50,2.67\n")]
    public void What_is_not_data_is_left_out(string text)
    {
        StudyData data = CsvText.Read(text);

        data.Texts("site").Should().Equal("a", "b", "c");
        data.Numbers("age").Should().Equal(40, 50, 60);
        data.Numbers("dose").Should().Equal(1.5, 2.5, 4);
    }

    [Fact]
    public void A_second_header_row_gives_the_labels() =>
        CsvText.Read("site,age,dose\nHospital,Age in years,Dose (mg)\n" + Rows)
            .LabelOf("dose").Should().Be("Dose (mg)");

    [Fact]
    public void A_first_row_of_faulty_data_is_no_row_of_labels() =>
        CsvText.Read("site,age,dose\nd,unknown,<0.5\n" + Rows).RowCount.Should().Be(4);

    [Fact]
    public void A_first_row_of_minus_signs_is_no_rule() =>
        CsvText.Read("er,pr\n-,-\n+,+\n+,++\n").Texts("pr").Should().Equal("-", "+", "++");

    [Fact]
    public void A_fit_is_told_that_totals_were_left_out()
    {
        StudyData data = CsvText.Read("id,a,y\n1,1,5\n2,1,7\n3,0,1\n4,0,2\nTotal,2,15\n");
        MeanDifferenceResult result = Study.Of("a").WithAdjustment(Adjustment.None()).MeanDifference("y").Fit(data);

        result.Difference.Estimate.ShouldBeNear(4.5);
        result.Warnings.Should().ContainSingle(warning => warning.Message.Contains("last row"));
    }

    [Fact]
    public void A_last_row_that_does_not_add_up_is_kept() =>
        CsvText.Read("age,dose,surgery\n40,1,partial\n50,2,none\n55,2,partial\n60,4,total\n").RowCount.Should().Be(4);

    [Fact]
    public void Row_names_that_may_be_data_must_be_stated()
    {
        const string Text = "age,site\nr1,3,x\nr2,4,y\n";

        CsvText.Refusal(() => CsvText.Read(Text)).Message.Should().Contain("WithRowNames");
        CsvText.Read(Text, CsvOptions.Default.WithRowNames(true)).Numbers("age").Should().Equal(3, 4);
    }

    // It is large enough to be parsed on several threads.
    [Fact]
    public void A_large_file_keeps_its_rows_in_order_and_names_its_first_bad_line()
    {
        const int Count = 100_000;
        var text = new StringBuilder("id,half,site,late\r\n");
        for (int row = 0; row < Count; row++)
        {
            string half = row % 7 == 0 ? "NA" : $"{row}.5";
            text.Append(string.Join(',', row, half, $"\"Z\u00FC,{row % 3}\"", row < Count - 1 ? "1.0" : "x\r\n"));
            text.Append("\r\n");
        }

        StudyData data = CsvText.Read(text.ToString());

        IEnumerable<int> rows = Enumerable.Range(0, Count);
        Assert.Equal(rows.Select(row => (double)row), data.Numbers("id"));
        Assert.Equal(rows.Select(row => row % 7 == 0 ? double.NaN : row + 0.5), data.Numbers("half"));
        Assert.Equal(rows.Select(row => $"Z\u00FC,{row % 3}"), data.Texts("site"));
        data.GetCategories("late").Levels.Should().Equal("1.0", "x");
        text.Replace("\n90000,", "\n").Replace("\n95000,", "\n");
        CsvText.Refusal(() => CsvText.Read(text.ToString())).Message.Should().StartWith("Line 90002 has 3 fields");
    }
}
