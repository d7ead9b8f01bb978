using System.Data;

namespace PropensityMatching.Tests;

public sealed class StudyDataTests
{
    private static readonly StudyData Data = StudyData.Empty
        .WithColumn("id", [0, 1, 2, 3, 4, 5])
        .WithColumn("weight", [1.0, 2.5, 3, 4, double.PositiveInfinity, 6])
        .WithColumn("arm", ["a", "b", "c", "a", "b", null])
        .WithColumn("flag", [true, false, true, true, true, true]);

    [Fact]
    public void A_misspelt_column_suggests_the_nearest() =>
        CsvText.Refusal(() => Data.GetColumn("wieght")).Message.Should().Contain("Did you mean 'weight'?");

    [Fact]
    public void A_repeated_name_is_refused_when_used() =>
        CsvText.Refusal(() => CsvText.Read("a,a\n1,2\n").Numbers("a")).Message.Should().Contain("positions 1, 2");

    [Fact]
    public void A_column_is_copied_replaces_its_namesake_and_must_fit()
    {
        double[] values = [6, 5, 4, 3, 2, 1];
        StudyData changed = Data.WithColumn("id", values);
        values[0] = 0;

        changed.Numbers("id")[0].Should().Be(6);
        changed.ColumnNames.Should().Equal(Data.ColumnNames);
        Assert.Throws<ArgumentException>(() => Data.WithColumn("x", new double?[] { 1, null }));
    }

    [Fact]
    public void A_fault_lists_the_first_rows() =>
        Data.Fault("id", [0, 2, 3, 4, 5], "is odd", "Mend it.").Message
            .Should().Be("Column 'id' is odd in rows 1, 3, 4 and 2 more. Mend it.");

    [Fact]
    public void Taken_rows_keep_their_numbers_and_filtered_rows_do_not()
    {
        CsvText.Refusal(() => Data.Take([1, 3, 4]).Take([2]).GetNumbers("weight", "weight")).Rows.Should().Equal(4);
        CsvText.Refusal(() => Data.Where(row => row.Index > 3).GetNumbers("weight", "weight")).Rows.Should().Equal(0);
    }

    [Fact]
    public void A_filter_drops_the_levels_it_empties() =>
        Data.Where(row => row.Text("arm") != "b").GetCategories("arm").Levels.Should().Equal("a", "c");

    [Fact]
    public void A_subgroup_remembers_the_whole_while_the_columns_are_unchanged()
    {
        StudyData middle = Data.Where(row => row.Index > 1).WithColumn("weight", [1, 1, 1, 1]);
        StudyData subgroup = middle.Where(row => row.Number("id") != 3).Take([0, 2]);

        subgroup.Unfiltered("id").Whole.Should().BeSameAs(Data);
        subgroup.Unfiltered("id").Rows.Should().Equal(2, 5);
        subgroup.Unfiltered("id", "weight").Whole.Should().BeSameAs(middle);
        subgroup.Unfiltered("id", "weight").Rows.Should().Equal(0, 3);
        middle.Unfiltered("weight").Rows.Should().BeNull();
    }

    [Fact]
    public void Missing_is_told_from_infinite()
    {
        new NumericColumn("x", [double.PositiveInfinity, double.NegativeInfinity]).HasMissing.Should().BeFalse();
        new NumericColumn("x", [.. new double[100], double.NaN]).HasMissing.Should().BeTrue();
    }

    [Fact]
    public void Records_give_a_column_for_each_member()
    {
        StudyData data = StudyData.FromRecords(
        [
            new { Cost = 0.1m, Age = (int?)null, Day = DayOfWeek.Monday, Ill = true, Id = long.MaxValue },
            new { Cost = 2m, Age = (int?)40, Day = DayOfWeek.Friday, Ill = false, Id = long.MaxValue - 1 },
        ]);

        data.Numbers("Cost").Should().Equal(0.1, 2);
        data.Numbers("Age").Should().Equal(double.NaN, 40);
        data.Texts("Day").Should().Equal("Monday", "Friday");
        data.Numbers("Ill").Should().Equal(1, 0);
        data.GetCategories("Id").Levels.Should().HaveCount(2);
        Assert.Throws<ArgumentException>(() => StudyData.FromRecords([1.0]));
    }

    [Fact]
    public void A_table_may_mix_types_in_a_column()
    {
        using var table = new DataTable();
        table.Columns.Add("x", typeof(object));
        foreach (object cell in new object[] { 1.234, " 2 ", DBNull.Value, "NA", 3L })
        {
            table.Rows.Add(cell);
        }

        StudyData.FromDataTable(table).Numbers("x").Should().Equal(1.234, 2, double.NaN, double.NaN, 3);
    }
}
