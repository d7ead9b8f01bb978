namespace PropensityMatching;

// What completed data remember of their gaps.
public sealed partial class StudyData
{
    /// <summary>How these data were completed; null if not by an <c>Imputation</c>.</summary>
    internal Completion? Completion => Array.Find(_slots, slot => slot.Completion is not null)?.Completion;

    /// <summary>These data with a column's gaps filled in. It keeps its labels, and knows its gaps.</summary>
    internal StudyData WithImputed(Column completed) => WithChanged(completed.Name, slot => slot with
    {
        Content = new Lazy<Column>(completed),
        BeforeImputation = slot.BeforeImputation ?? slot.Content,
    });

    internal StudyData WithCompletion(Completion completion) =>
        WithSlots([.. _slots.Select(slot => slot with { Completion = completion })]);

    /// <summary>The rows in which a column holds an imputed value.</summary>
    internal IEnumerable<int> ImputedRows(string name) =>
        SlotOf(name) is { BeforeImputation.Value: Column before, Content.Value: Column now }
            ? RowsWhere(row => before.IsMissing(row) && !now.IsMissing(row))
            : [];
}
