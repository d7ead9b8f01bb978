using System.Text;

namespace PropensityMatching.Tests;

public sealed class StataTests
{
    [Theory]
    [InlineData(113)]
    [InlineData(114)]
    [InlineData(115)]
    [InlineData(117)]
    [InlineData(118)]
    [InlineData(119)]
    public void Each_release_gives_what_haven_wrote(int release)
    {
        StudyData data = StudyData.ReadStata(StoredFile.PathOf($"haven-{release}.dta"));

        data.ShouldHoldTheCohort();
        data.Numbers("race").Should().Equal(3, 1, 2, double.NaN, 1);
        data.Texts("race").Should().Equal("Other", "White", "Black", null, "White");
        data.Texts("smoker").Should().Equal("Never", "Current", "Current", "Never", "Never");
        data.Texts("age").Should().Equal("40", "51", "Refused", "62", "35");
    }

    [Fact]
    public void Only_codes_that_all_have_labels_are_a_factor()
    {
        StudyData data = StudyData.ReadStata(StoredFile.PathOf("haven-118.dta")).Where(row => !row.IsMissing("race"));

        Formula.Parse("race + smoker + age").Build(data).Names
            .Should().Equal("raceBlack", "raceOther", "smoker", "age");
        data.WithMissingMarkers("age", "Refused").Numbers("age").Should().Equal(40, 51, double.NaN, 35);
    }

    [Theory]
    [InlineData(110)]
    [InlineData(114)]
    public void Each_release_gives_what_foreign_wrote(int release)
    {
        StudyData data = StudyData.ReadStata(StoredFile.PathOf($"foreign-{release}.dta"));

        data.Numbers("dose").Should().Equal(0, -0.1, 1e-30, 123456789.125, double.NaN);
        data.Numbers("flag").Should().Equal(1, 0, double.NaN, 1, 1);
        data.Texts("site").Should().Equal("b", "a", "b", "c", "a");
        data.Numbers("seen").Should().Equal([0, -1, 23_435, double.NaN, 3653], "foreign marks no dates");
        data.Texts("race").Should().Equal("Other", "White", "Black", null, "White");
    }

    [Theory]
    [InlineData(117)]
    [InlineData(118)]
    [InlineData(119)]
    public void Long_strings_are_looked_up(int release) =>
        StudyData.ReadStata(StoredFile.PathOf($"long-{release}.dta")).Texts("note")
            .Should().Equal(new string('a', 2100), null, "short", new string('a', 2100));

    // R writes neither big-endian files nor ints and floats, so this one follows "help dta_114" by hand.
    [Fact]
    public void Every_width_is_read_from_a_big_endian_file_up_to_its_largest_value()
    {
        static byte[] Field(string text, int width) => Encoding.ASCII.GetBytes(text.PadRight(width, '\0'));

        byte[] file =
        [
            114, 1, 1, 0, 0, 4, 0, 0, 0, 3, .. new byte[81 + 18], 251, 252, 253, 254,
            .. "b i l f".Split(' ').SelectMany(name => Field(name, 33)),
            .. new byte[(2 * 5) + (4 * (49 + 33 + 81)) + 5],
            .. Convert.FromHexString("64" + "7FE4" + "7FFFFFE4" + "3DCCCCCD"),
            .. Convert.FromHexString("65" + "7FE5" + "7FFFFFE5" + "7F000000"),
            .. Convert.FromHexString("81" + "8001" + "80000001" + "7F00D000"),
        ];

        StudyData data = StoredFile.Read(".dta", file);

        data.Numbers("b").Should().Equal(100, double.NaN, -127);
        data.Numbers("i").Should().Equal(32_740, double.NaN, -32_767);
        data.Numbers("l").Should().Equal(2_147_483_620, double.NaN, -2_147_483_647);
        data.Numbers("f").Should().Equal(0.1, double.NaN, double.NaN);
    }

    // There had been 27 leap seconds by 2017.
    [Fact]
    public void Leap_seconds_are_taken_out()
    {
        double clock = (new DateTime(2020, 1, 1) - new DateTime(1960, 1, 1)).TotalMilliseconds;
        LeapSeconds.Remove([0, clock + 27_000]).Should().Equal(0, clock);
    }
}
