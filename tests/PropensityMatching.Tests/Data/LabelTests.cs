using static PropensityMatching.Tests.Outcomes;

namespace PropensityMatching.Tests;

public class LabelTests
{
    private static readonly StudyData Data = StudyData.Empty
        .WithColumn("age", [30, 40, double.NaN, 50, 35, 45])
        .WithColumn("agegroup", [1, 2, 2, 2, 1, 2])
        .WithColumn("time", [5, 6, 7, 1, 2, 3])
        .WithColumn("death", [1, 0, 1, 0, 1, 1])
        .WithColumn("site name", ["a:b", "c", "c", "c", "a:b", "c"])
        .WithLabel("age", "Age", "years")
        .WithLabel("time", "Months")
        .WithLabel("death", "Death")
        .WithLabel("site name", "Site")
        .WithLevelLabels("site name", ("c", "City"))
        .WithLevelLabels("death", ("1", "Dead"));

    [Theory]
    [InlineData("age", "Age")]
    [InlineData("agegroup", "agegroup")]
    [InlineData("factor(death)1", "Death: Dead")]
    [InlineData("age:`site name`c", "Age × Site: City")]
    [InlineData("`site name`a:b:age", "Site: a:b × Age")]
    [InlineData("factor(death): 1", "Death: Dead")]
    [InlineData("I(age^2)", "I(Age^2)")]
    public void Model_columns_take_labels(string term, string label) =>
        new Relabelling(Data).OfTerm(term).Should().Be(label);

    [Theory]
    [InlineData("on age + agegroup + log(age) + factor(death)", "on Age + agegroup + log(Age) + Death")]
    [InlineData("mean survival time of death over time to 5", "mean survival time of Death over Months to 5")]
    [InlineData("The ratio rises over time (p = 0.03).", "The ratio rises over time (p = 0.03).")]
    [InlineData("for 'age' (0.2), '`site name`: c' (0.3).", "for 'Age' (0.2), 'Site: City' (0.3).")]
    public void Sentences_take_labels_only_where_they_name_columns(string sentence, string labelled) =>
        Data.Labels.Relabel(sentence).Should().Be(labelled);

    [Fact]
    public void Labels_and_gaps_pass_through_imputation_and_filters()
    {
        StudyData completed = Imputation.ChainedEquations(2).Impute(Data, "age", "time")[0].Where(row => row.Index > 0);

        (completed.Labels.Of("age"), completed.Labels.UnitOf("age")).Should().Be(("Age", "years"));
        completed.GetColumn("age").HasMissing.Should().BeFalse();
        completed.RowsWhere(completed.SlotOf("age").BeforeImputation!.Value.IsMissing).Should().Equal(1);
    }

    [Fact]
    public void A_label_for_what_the_data_lack_is_refused()
    {
        Refusal<StudyDataException>(() => Data.WithLabel("agee", "Age", "years"), "*Did you mean 'age'*");
        Refusal<StudyDataException>(() => Data.WithLevelLabels("death", ("2", "Lost")), "*no level '2'*'0', '1'*");
    }
}
