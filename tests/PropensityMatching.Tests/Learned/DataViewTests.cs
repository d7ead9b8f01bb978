using Microsoft.Data.Analysis;
using Microsoft.ML;

namespace PropensityMatching.Tests;

public class DataViewTests
{
    private static readonly MLContext Context = new(seed: 1);

    private static readonly IDataView Patients = Context.Data.LoadFromEnumerable<Patient>(
    [
        new(0.1f, 70, true, "north", new DateTime(2020, 1, 1)),
        new(float.NaN, 80, false, "", new DateTime(2020, 1, 3)),
        new(2, 90, true, "007", new DateTime(2020, 1, 4)),
    ]);

    [Fact]
    public void A_frame_keeps_its_nulls()
    {
        IDataView frame = new DataFrame(
            new Int32DataFrameColumn("count", new int?[] { 1, null, 0 }),
            new SingleDataFrameColumn("dose", new float?[] { 0.1f, 2, null }),
            new BooleanDataFrameColumn("treated", new bool?[] { null, true, false }),
            new StringDataFrameColumn("site", ["a", null, "b"]));

        StudyData data = frame.ToStudyData();

        data.Numbers("count").Should().Equal(1, double.NaN, 0);
        data.Numbers("dose").Should().Equal(0.1, 2, double.NaN);
        data.Numbers("treated").Should().Equal(double.NaN, 1, 0);
        data.Texts("site").Should().Equal("a", null, "b");
    }

    [Fact]
    public void A_frame_gives_the_effect_of_its_file()
    {
        MeanDifferenceEstimator estimator =
            PublicData.Training.WithAdjustment(Adjustment.Weighting()).MeanDifference("re78");
        DataFrame frame = DataFrame.LoadCsv(
            Repository.PathOf("data/lalonde.csv"), cultureInfo: System.Globalization.CultureInfo.InvariantCulture);

        estimator.Fit(frame.ToStudyData()).Difference.Estimate
            .ShouldBeNear(estimator.Fit(PublicData.Lalonde).Difference.Estimate);
    }

    [Fact]
    public void A_view_gives_its_scalars()
    {
        StudyData data = Patients.ToStudyData();

        data.Numbers("Dose").Should().Equal(0.1, double.NaN, 2);
        data.Numbers("Treated").Should().Equal(1, 0, 1);
        data.Texts("Site").Should().Equal("north", null, "007");
        data.Numbers("Seen").Select(day => day - data.Numbers("Seen")[0]).Should().Equal(0, 2, 3);
    }

    [Fact]
    public void Keys_become_their_values_and_vectors_their_slots()
    {
        StudyData data = Context.Transforms.Conversion.MapValueToKey("Site")
            .Append(Context.Transforms.Conversion.MapValueToKey("Band", "Age"))
            .Append(Context.Transforms.Concatenate("Features", "Dose", "Age"))
            .Append(Context.Transforms.Categorical.OneHotEncoding("In", "Site"))
            .Fit(Patients).Transform(Patients).ToStudyData();

        data.Texts("Site").Should().Equal("north", null, "007");
        data.Texts("Band").Should().Equal("70", "80", "90");
        data.Numbers("Features.Age").Should().Equal(70, 80, 90);
        data.Numbers("In.007").Should().Equal(0, 0, 1);
    }

    [Fact]
    public void A_vector_of_no_fixed_size_is_refused_by_name() =>
        FluentActions
            .Invoking(() => Context.Transforms.Text.TokenizeIntoWords("Words", "Site")
                .Fit(Patients).Transform(Patients).ToStudyData())
            .Should().Throw<ArgumentException>().WithMessage("Column 'Words'*");

    private sealed record Patient(float Dose, float Age, bool Treated, string Site, DateTime Seen);
}
