using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace PropensityMatching.Tests;

public sealed class CsvFileKindTests
{
    private const string Clean = "age,site,smoker\n37.5,Zürich,TRUE\n-1200,Köln,false\n,Zürich,TRUE\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("age;site;smoker\r\n37,5;Zürich;Yes\r\n-1.200;Köln;No\r\nNA;Zürich;yes")]
    [InlineData("age\tsite\tsmoker\r37.5\tZürich\tT\r-1,200\tKöln\tF\r.\tZürich\tT\r")]
    [InlineData("age|site|smoker\n3.75e1|Zürich|Y\r\n−1 200|Köln|N\rNaN|Zürich|Y\n")]
    [InlineData("\"age\",site,smoker\n\"37,5\",\"Zürich\",true\n\"-1200\",Köln,false\n\"\",Zürich,true\n")]
    [InlineData(" AGE , Site,  \"smoker\"\n 37.5 , Zürich, true\n -1200, Köln , false\n , \"Zürich\", true\n")]
    [InlineData(",age,site,smoker\n1,37.5,Zürich,true\n2,-1200,Köln,false\n3,,Zürich,true\n")]
    [InlineData("\n\nage,site,smoker\n\n37.5,Zürich,true\n,,\n-1200,Köln,false\n  \n,Zürich,true\n\n\n")]
    [InlineData("Cohort of 2024, final\n\n" + Clean)]
    [InlineData("\"Cohort\nof 2024\",,\n,,\n" + Clean)]
    [InlineData("sep=,\n# exported\n" + Clean)]
    [InlineData("age,site,smoker\n37.5,Zürich,true,\n-1200,Köln,false,\n,Zürich,true,\n")]
    [InlineData("age,site,smoker,,\n37.5,Zürich,true,,\n-1200,Köln,false,,\n,Zürich,true,,\n")]
    public void Every_layout_reads_like_the_clean_file(string text) => ShouldBeClean(CsvText.Read(text));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(12001, true)]
    [InlineData(28591, false)]
    public void Every_encoding_reads_like_the_clean_file(int codePage, bool marked)
    {
        var encoding = Encoding.GetEncoding(codePage);
        ShouldBeClean(CsvText.Read([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
    }

    [Fact]
    public void A_file_joined_from_two_encodings_keeps_one_level_for_each_label() =>
        CsvText.Read([.. "site\nKöln\n"u8, .. Encoding.Latin1.GetBytes("Köln\n")])
            .GetCategories("site").Levels.Should().Equal("Köln");

    [Fact]
    public void A_stated_code_page_is_used()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        CsvText.Read(cyrillic.GetBytes("город\nОмск\n"), CsvOptions.Default.WithEncoding(cyrillic))
            .Texts("город").Should().Equal("Омск");
    }

    [Fact]
    public void A_stream_that_cannot_seek_is_read()
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
        {
            packer.Write(Encoding.UTF8.GetBytes(Clean));
        }

        ShouldBeClean(CsvText.Read(packed.ToArray()));
        packed.Position = 0;
        ShouldBeClean(StudyData.ReadCsv(new GZipStream(packed, CompressionMode.Decompress)));
    }

    [Fact]
    public void The_culture_changes_nothing()
    {
        CultureInfo original = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat = new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };
        CultureInfo.CurrentCulture = commas;
        try
        {
            ShouldBeClean(CsvText.Read(CsvText.Write(CsvText.Read(Clean))));
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void A_row_may_start_with_a_hash_and_a_cell_may_span_lines() =>
        CsvText.Read("a,b\n#1,2\n\"x\r\n\"\"y\"\"\",3\n").Texts("a").Should().Equal("#1", "x\n\"y\"");

    [Theory]
    [InlineData("", "*empty*")]
    [InlineData("1,2\n3,4\n", "*No line names*WithHeaderLine*")]
    [InlineData("a,b\n1,2\n\n3\n4,5\n", "Line 4 has 1 field*")]
    [InlineData("a,b\n\"x\ny\",2\n3,4,\n4,5\n", "Line 4 has 3 fields*")]
    [InlineData("a,b\n1,2\n3,\"x\n4,5\n6,7\n", "*line 3*quote*")]
    [InlineData("a,b\n1,2\n3,\"x\n4,\"y\"\n6,7\n", "*line 3*quote*")]
    [InlineData("age,site\nr1,3,x\nr2,4,y\n", "*one field fewer*")]
    [InlineData("PK\u0003\u0004", "*Excel*FromDataReader*")]
    public void A_malformed_file_is_refused_with_the_cause(string text, string message) =>
        CsvText.Refusal(() => CsvText.Read(text)).Message.Should().Match(message);

    [Fact]
    public void A_huge_field_is_refused() =>
        CsvText.Refusal(() => CsvText.Read($"a,b\n1,2\n3,{new string('x', 2 * CsvRows.LongestRow)}\n"))
            .Message.Should().Contain("limit");

    private static void ShouldBeClean(StudyData data)
    {
        data.Numbers("age").Should().Equal(37.5, -1200, double.NaN);
        data.Texts("site").Should().Equal("Zürich", "Köln", "Zürich");
        data.Numbers("smoker").Should().Equal(1, 0, 1);
    }
}
