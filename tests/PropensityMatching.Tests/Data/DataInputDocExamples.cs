using System.Text;
using ExcelDataReader;
using Microsoft.Data.Sqlite;
using MiniExcelLibs;

namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/data-input.md.</summary>
public sealed class DataInputDocExamples : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void Reading_and_filtering()
    {
        string path = Repository.PathOf("data/rotterdam.csv");

        StudyData data = StudyData.ReadCsv(path);
        StudyData older = data
            .WithColumn("years", row => row.Number("dtime") / 365.25)
            .Where(row => row.Number("age") >= 50);

        older.Numbers("age").Min().Should().Be(50);
        older.Numbers("years")[0].Should().Be(1799 / 365.25);
    }

    [Fact]
    public void Options()
    {
        string path = Path.Combine(_folder.FullName, "cohort.csv");
        File.WriteAllText(path, "Cohort;2024\nwave;2\ndose;site\n1.250;1\n-99;2\n");

        CsvOptions options = CsvOptions.Default
            .WithHeaderLine(3)
            .WithDecimalSeparator(',')
            .WithMissingMarkers("-99")
            .WithTextColumns("site");
        StudyData data = StudyData.ReadCsv(path, options);

        data.Numbers("dose").Should().Equal(1250, double.NaN);
        Formula.Parse("site").Build(data).Names.Should().Equal("site2");
    }

    [Fact]
    public void Stata_and_SAS()
    {
        string stataPath = StoredFile.PathOf("haven-118.dta");
        string sasPath = Path.Combine(_folder.FullName, "cohort.xpt.gz");
        File.WriteAllBytes(sasPath, StoredFile.Gzip(StoredFile.Bytes("haven-5.xpt")));

        StudyData stata = StudyData.ReadStata(stataPath);
        StudyData sas = StudyData.ReadSasTransport(sasPath);

        stata.ShouldHoldTheCohort();
        sas.ShouldHoldTheCohort();
    }

    [Fact]
    public void Markers_and_dates()
    {
        StudyData data = CsvText.Read("age,entry,exit\n999,01/02/2024,2024-02-11\n40,03/02/2024,2024-02-04\n");

        StudyData cleaned = data
            .WithMissingMarkers("age", "998", "999")
            .WithDates("entry", "d/M/yyyy")
            .WithColumn("followed", row => row.Date("exit") - row.Date("entry"));

        cleaned.Numbers("age").Should().Equal(double.NaN, 40);
        cleaned.Numbers("followed").Should().Equal(10, 1);
    }

    [Fact]
    public void Excel()
    {
        string path = Path.Combine(_folder.FullName, "cohort.xlsx");
        object?[][] cells =
        [
            ["Cohort", null, null], [null, null, null], ["age", "treated", "site"], ["NA", true, "a"],
            .. Enumerable.Range(1, 150).Select(i => new object?[] { i + 0.5, i % 2 == 0, "b" }),
        ];
        MiniExcel.SaveAs(path, cells.Select(row => new { A = row[0], B = row[1], C = row[2] }), printHeader: false);

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance); // ExcelDataReader needs this once.
        using FileStream file = File.OpenRead(path);
        using IExcelDataReader sheet = ExcelReaderFactory.CreateReader(file);
        StudyData data = StudyData.FromDataReader(sheet, namesInFirstRow: true);

        data.Numbers("age").Should().Equal([double.NaN, .. Enumerable.Range(1, 150).Select(i => i + 0.5)]);
        data.Numbers("treated").Sum().Should().Be(76);
        data.GetCategories("site").Levels.Should().Equal("a", "b");
        sheet.Reset();
        CsvText.Refusal(() => StudyData.FromDataReader(sheet)).Message.Should().Contain("namesInFirstRow");
    }

    [Fact]
    public void Sql()
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        using var create = new SqliteCommand(
            "CREATE TABLE patients (age, treated INTEGER, site TEXT);"
            + "INSERT INTO patients VALUES (40, 1, 'a'), (51.5, 0, NULL), ('62', 1, 'b'), (NULL, 0, 'a')",
            connection);
        create.ExecuteNonQuery();

        using var query = new SqliteCommand("SELECT age, treated, site FROM patients", connection);
        using SqliteDataReader reader = query.ExecuteReader();
        StudyData data = StudyData.FromDataReader(reader);

        data.Numbers("age").Should().Equal(40, 51.5, 62, double.NaN);
        data.Texts("site").Should().Equal("a", null, "b", "a");
    }
}
