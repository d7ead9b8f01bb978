using System.Collections.ObjectModel;

namespace PropensityMatching;

/// <summary>Completed data sets that remember how they were made, so that pooling can check and report it.</summary>
internal sealed class CompletedData(StudyData[] dataSets, string[] columnsUsed, string method)
    : ReadOnlyCollection<StudyData>(dataSets)
{
    /// <summary>The columns that the imputation's models knew, as the data spells them.</summary>
    public string[] ColumnsUsed => columnsUsed;

    public string Method => method;

    /// <summary>Whether a time to an event entered the models as its status and cumulative hazard.</summary>
    public bool UsesFollowUp { get; init; }
}
