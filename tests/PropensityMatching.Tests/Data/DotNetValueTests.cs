using System.Data.SqlTypes;

namespace PropensityMatching.Tests;

public sealed class DotNetValueTests
{
    private enum Severity
    {
        None = 5,
        Mild = 1,
        Severe = -1,
    }

    [Fact]
    public void A_sequence_may_hold_any_kind_of_number_or_null()
    {
        StudyData data = StudyData.Empty
            .WithColumn("int", new int?[] { 1, null })
            .WithColumn("long", new long[] { 1, 5_000_000_000 })
            .WithColumn("float", new float?[] { 0.1f, 123_456_792f })
            .WithColumn("decimal", new decimal?[] { 0.1m, null })
            .WithColumn("flag", new bool?[] { true, null });

        data.Numbers("int").Should().Equal(1, double.NaN);
        data.Numbers("long").Should().Equal(1, 5e9);
        data.Numbers("float").Should().Equal(0.1, 123_456_792);
        data.Numbers("decimal").Should().Equal(0.1, double.NaN);
        data.Numbers("flag").Should().Equal(1, double.NaN);
    }

    [Fact]
    public void A_column_may_be_a_function_of_the_row()
    {
        StudyData data = StudyData.Empty.WithColumn("age", [40, 70])
            .WithColumn("decades", row => row.Number("age") / 10)
            .WithColumn("old", row => row.Number("age") > 65)
            .WithColumn("band", row => row.Number("age") > 65 ? "old" : null)
            .WithColumn("pension", row => row.Number("age") > 65 ? 1.5 : null);

        data.Numbers("decades").Should().Equal(4, 7);
        data.Numbers("old").Should().Equal(0, 1);
        data.Texts("band").Should().Equal(null, "old");
        data.Numbers("pension").Should().Equal(double.NaN, 1.5);
    }

    [Fact]
    public void Database_types_give_their_values_and_their_nulls_are_missing()
    {
        StudyData data = StudyData.FromRecords(
        [
            new { A = new SqlInt32(3), B = new SqlDecimal(0.1m), C = new SqlString("x"), D = SqlBoolean.True },
            new { A = SqlInt32.Null, B = SqlDecimal.Null, C = SqlString.Null, D = SqlBoolean.Null },
        ]).WithColumn("E", new[] { new SqlDateTime(1970, 1, 3), SqlDateTime.Null });

        data.Numbers("A").Should().Equal(3, double.NaN);
        data.Numbers("B").Should().Equal(0.1, double.NaN);
        data.Texts("C").Should().Equal("x", null);
        data.Numbers("D").Should().Equal(1, double.NaN);
        data.Numbers("E").Should().Equal(2, double.NaN);
    }

    [Fact]
    public void An_enum_keeps_its_declared_order() =>
        StudyData.Empty.WithColumn("x", new Severity?[] { Severity.Severe, Severity.Mild, null, Severity.None })
            .Where(row => true).GetCategories("x").Levels.Should().Equal("None", "Mild", "Severe");

    [Fact]
    public void Dates_subtract_to_a_duration_and_are_no_time_themselves()
    {
        StudyData data = StudyData.Empty
            .WithColumn("start", new DateOnly?[] { new(2020, 2, 28), null })
            .WithColumn("end", new[] { new DateTime(2020, 3, 1, 12, 0, 0), new DateTime(1969, 12, 31) })
            .WithColumn("stay", row => row.Date("end") - row.Date("start"));

        data.Numbers("end").Should().Equal(18_322.5, -1);
        data.Texts("end").Should().Equal("2020-03-01T12:00:00", "1969-12-31");
        data.GetNumbers("stay", "time").Should().Equal(2.5, double.NaN);
        CsvText.Refusal(() => data.GetNumbers("end", "time")).Message.Should().Contain("'end' holds dates");
    }

    [Fact]
    public void A_label_follows_its_column_until_that_is_replaced()
    {
        StudyData data = StudyData.Empty.WithColumn("age", [40, 70]).WithLabel("age", "Age in years");

        data.Where(row => row.Index > 0).WithColumn("x", [1]).LabelOf("age").Should().Be("Age in years");
        data.WithColumn("age", [4, 7]).LabelOf("age").Should().BeNull();
    }
}
