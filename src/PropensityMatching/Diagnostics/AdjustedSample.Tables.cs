using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

// The tables of a paper.
public sealed partial class AdjustedSample
{
    /// <summary>The labels of the data.</summary>
    [JsonIgnore, IgnoreDataMember]
    public ColumnLabels Labels => Source.Labels;

    internal StudyData Source => Cohort.Source;

    /// <summary>
    /// What became of every row, by arm: in each filter of the data, in the checks and in the adjustment.
    /// </summary>
    public RowFlow Flow() => (Fitted.Weigher as IDescribesTrial)?.Flow() ?? FlowCounter.Count(this);

    /// <summary>The baseline table of the study's covariates, before and after adjustment.</summary>
    public BaselineTable Baseline() => Baseline(BaselineOptions.Default);

    /// <summary>A baseline table of any columns of the data, before and after adjustment.</summary>
    /// <exception cref="ArgumentNullException">The options are null.</exception>
    /// <exception cref="StudyDataException">A column is not in the data, or cannot be summarized as asked.</exception>
    public BaselineTable Baseline(BaselineOptions options) => new([this], Require.NotNull(options));

    /// <summary>The label of an arm's level, if it has one.</summary>
    internal string NameOf(ArmSummary arm, string otherwise) =>
        Source.SlotOf(Treatment).LevelLabels.GetValueOrDefault(arm.Value, otherwise);
}
