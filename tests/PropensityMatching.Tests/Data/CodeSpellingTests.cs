using System.Data;

namespace PropensityMatching.Tests;

public sealed class CodeSpellingTests
{
    private static readonly StudyData Patients = CaseFile.Read("codes-patients.csv");

    private static readonly MeanDifferenceEstimator ByLasso = Study.Of("a")
        .WithPropensity(PropensityModel.Lasso("age + dx"))
        .WithPrognostic(PrognosticModel.Lasso("y", "age + dx"))
        .WithAdjustment(Adjustment.AugmentedWeighting())
        .MeanDifference("y");

    [Fact]
    public void Unquoted_codes_join_as_they_do_when_read_as_text()
    {
        string path = CaseFile.PathOf("codes-decimal.csv");
        StudyData asText = StudyData.ReadCsv(path, CsvOptions.Default.WithTextColumns("code"));

        StudyData joined = Patients.WithCodes("dx", StudyData.ReadCsv(path), "id", "code");

        IEnumerable<string> Sets(StudyData data) =>
            data.Texts("dx").Select(codes => string.Join(' ', codes!.Split(';').Order(StringComparer.Ordinal)));
        Sets(joined).Should().Equal(Sets(Patients.WithCodes("dx", asText, "id", "code")));
        joined.Texts("dx").SelectMany(codes => codes!.Split(';')).Should().Contain(["250.1", "250.10"]);
    }

    [Fact]
    public void Zeros_on_either_side_survive_a_filter_and_a_write()
    {
        const string Records = "id,code\n1,042.0\n2,42.0\n3,42\n4,42.00\n4,8.5\n";
        StudyData records = CsvText.Read(Records + "9,1.0\n").Where(row => row.Number("id") < 9);

        CsvText.Read("id\n1\n2\n3\n4\n").WithCodes("dx", records, "id", "code").Texts("dx")
            .Should().Equal("042.0", "42.0", "42", "8.5;42.00");
        CsvText.Write(records).Should().Be(Records);
    }

    [Fact]
    public void Keys_that_differ_in_a_zero_are_different_people() =>
        CsvText.Read("id,x\n1.1,5\n1.10,3\n").WithCodes("dx", CsvText.Read("id,code\n1.10,B\n1.1,A\n"), "id", "code")
            .Texts("dx").Should().Equal("A", "B");

    [Theory]
    [InlineData("id;code\n1;250,1\n2;250,10\n", "250.1", "250.10")]
    [InlineData("id,code\n1,496.0\n2,250.0\n3,\n", "496", "250")]
    public void Codes_survive_a_decimal_comma_and_a_point_that_all_have(string records, string first, string second) =>
        CsvText.Read("id\n1\n2\n").WithCodes("dx", CsvText.Read(records), "id", "code").Texts("dx")
            .Should().Equal(first, second);

    [Fact]
    public void A_factor_that_merges_spellings_says_so()
    {
        string[] codes = ["250.1", "250.10", "401.9"];
        IEnumerable<string> lines = Enumerable.Range(0, 60).Select(row => $"{row % 2},{row % 7},{codes[row % 3]}\n");
        StudyData data = CsvText.Read("a,y,dx\n" + string.Concat(lines));

        CaseFile.Weighting("factor(dx)").Adjust(data).Warnings.About(WarningCode.LookAlikeLevels)
            .Should().Match("*'250.1' and '250.10'*WithTextColumns*");
        CaseFile.Weighting("dx").Adjust(data).Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData("250.1", "250.10", 250.1)]
    [InlineData("042.0", "42.0", 42)]
    public void Typed_text_keeps_its_spelling_and_serves_as_a_number(string first, string second, double number)
    {
        using var table = new DataTable();
        table.Columns.Add("code", typeof(string));
        Array.ForEach([first, second], code => table.Rows.Add(code));

        StudyData data = StudyData.FromDataTable(table);

        data.Texts("code").Should().Equal(first, second);
        data.GetCategories("code").Levels.Should().HaveCount(2);
        data.Numbers("code").Should().Equal(number, number);
    }

    [Fact]
    public void The_study_drug_is_named_and_can_be_left_out()
    {
        StudyData data = Patients.WithCodes("dx", CaseFile.Read("codes-near-exposure.csv"), "id", "code");

        ByLasso.Fit(data).Warnings.About(WarningCode.PartialSeparation)
            .Should().Match("*'RX_STUDY'*WithoutCodes(\"dx\", \"RX_STUDY\")*");

        MeanDifferenceResult without = ByLasso.Fit(data.WithoutCodes("dx", "RX_STUDY"));
        without.Warnings.About(WarningCode.PartialSeparation).Should().BeEmpty();
        without.Difference.PValue.Should().BeGreaterThan(0.05, "there is no effect");
        CsvText.Refusal(() => data.WithoutCodes("dx", "RX_STUDI")).Message.Should().Contain("no code 'RX_STUDI'");
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 1)]
    public void A_code_of_either_arm_is_named(int arm, int everyNth)
    {
        StudyData records = Patients
            .Where(row => row.Number("a") == arm && row.Index % everyNth == 0)
            .WithColumn("code", _ => "RX_OTHER");
        StudyData data = Patients.WithCodes("dx", records, "id", "code");
        string said = "";

        Exception? refusal =
            Record.Exception(() => said = ByLasso.Fit(data).Warnings.About(WarningCode.PartialSeparation));

        (refusal?.Message ?? said).Should().Contain("RX_OTHER");
    }

    [Fact]
    public void A_join_gives_each_row_the_codes_of_its_key()
    {
        var random = new Random(1);
        (int Id, int Code)[] records =
            [.. Enumerable.Range(0, 30_000).Select(_ => (random.Next(11_000), random.Next(1 << random.Next(15))))];
        int[] ids = [.. Enumerable.Range(0, 10_000).OrderBy(_ => random.Next())];
        ILookup<int, int> codesOf = records.ToLookup(record => record.Id, record => record.Code);
        StudyData table = StudyData.Empty
            .WithColumn("id", records.Select(record => record.Id))
            .WithColumn("code", records.Select(record => record.Code));

        StudyData joined = StudyData.Empty.WithColumn("id", ids).WithCodes("dx", table, "id", "code");

        Assert.Equal(ids.Select(id => string.Join(';', codesOf[id].Distinct().Order())), joined.Texts("dx"));
    }
}
