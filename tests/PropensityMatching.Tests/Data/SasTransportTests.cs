namespace PropensityMatching.Tests;

public sealed class SasTransportTests
{
    private const int LibraryHeaderLength = 3 * 80;

    [Theory]
    [InlineData(5)]
    [InlineData(8)]
    public void Each_version_gives_what_haven_wrote(int version)
    {
        StudyData data = StudyData.ReadSasTransport(StoredFile.PathOf($"haven-{version}.xpt"));

        data.ShouldHoldTheCohort();
        data.Texts("clock").Should().Equal("00:00:00", "06:00:00", null, "23:59:59", "12:00:00");
        data.Numbers("race").Should().Equal(3, 1, 2, double.NaN, 1);
    }

    [Fact]
    public void Version_8_has_long_names_and_labels() =>
        StudyData.ReadSasTransport(StoredFile.PathOf("haven-8.xpt"), "cohort_of_2024")
            .LabelOf("a_name_of_more_than_eight")
            .Should().Be("A label that runs on well beyond the forty letters of version 5");

    [Fact]
    public void Padding_is_no_row_and_a_last_zero_is_one() =>
        StudyData.ReadSasTransport(StoredFile.PathOf("narrow-5.xpt")).Numbers("x").Should().Equal(0, 1, 0);

    [Theory]
    [InlineData("0000000000000000", 0)]
    [InlineData("4110000000000000", 1)]
    [InlineData("C276A00000000000", -118.625)]
    [InlineData("4264", 100)]
    [InlineData("401999999999999A", 0.1)]
    [InlineData("2E00000000000000", double.NaN)]
    [InlineData("5F0000", double.NaN)]
    [InlineData("4100000000000000", double.NaN)]
    public void Numbers_are_in_IBM_floating_point(string bytes, double value) =>
        IbmFloat.Read(Convert.FromHexString(bytes)).Should().Be(value);

    [Fact]
    public void One_of_several_data_sets_is_chosen_by_name()
    {
        byte[] both = Joined("narrow-5.xpt", "haven-5.xpt");

        CsvText.Refusal(() => StoredFile.Read(".xpt", both)).Message.Should().Contain("'NARROW', 'COHORT'");
        StudyData.ReadSasTransport(new MemoryStream(both), "cohort").ShouldHoldTheCohort();
        StudyData.ReadSasTransport(new MemoryStream(both), "NARROW").RowCount.Should().Be(3);
        CsvText.Refusal(() => StudyData.ReadSasTransport(new MemoryStream(both), "x")).Message.Should().Contain("'x'");
    }

    [Fact]
    public void Value_labels_come_from_a_data_set_of_formats() =>
        StoredFile.Read(".xpt", Joined("haven-5.xpt", "formats-5.xpt")).Texts("race")
            .Should().Equal("Other", "White", "Black", null, "White");

    private static byte[] Joined(string first, string second) =>
        [.. StoredFile.Bytes(first), .. StoredFile.Bytes(second)[LibraryHeaderLength..]];
}
