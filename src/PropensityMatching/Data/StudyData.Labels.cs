namespace PropensityMatching;

// What tables, plots and reports show in place of the names of columns and levels.
public sealed partial class StudyData
{
    internal ColumnLabels Labels => new(this);

    internal IReadOnlyList<ColumnSlot> Slots => _slots;

    /// <summary>
    /// What a column holds, in words, or null. Labels come from Stata and SAS files, from a second header row, and
    /// from <see cref="WithLabel(string, string)"/>. Replacing a column drops its label.
    /// </summary>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public string? LabelOf(string column) => SlotOf(column).Label;

    /// <summary>These data with a label for a column, which tables, plots and reports show for its name.</summary>
    /// <remarks>A null or blank label removes it.</remarks>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public StudyData WithLabel(string column, string? label) =>
        WithChanged(column, slot => slot with { Label = string.IsNullOrWhiteSpace(label) ? null : label.Trim() });

    /// <summary>These data with a label and a unit, such as "years", for a column.</summary>
    /// <exception cref="ArgumentException">The unit is blank.</exception>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public StudyData WithLabel(string column, string? label, string unit)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(unit);
        return WithLabel(column, label).WithChanged(column, slot => slot with { Unit = unit.Trim() });
    }

    /// <summary>These data with labels for levels of a column. Those of the treatment name the arms.</summary>
    /// <param name="column">The column. A baseline table then counts its levels; a formula reads it as before.</param>
    /// <param name="levels">Each level as <see cref="Texts"/> gives it, with its label.</param>
    /// <exception cref="ArgumentException">There are no levels, or a label is blank.</exception>
    /// <exception cref="StudyDataException">There is no such column, or it lacks one of the levels.</exception>
    public StudyData WithLevelLabels(string column, params (string Level, string Label)[] levels)
    {
        string[] present = GetCategories(column).Levels;
        foreach ((string level, string label) in Require.Some(levels))
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(label, nameof(levels));
            if (!present.Contains(level))
            {
                string problem = $"has no level {Wording.Quote(level ?? "")}";
                throw Fault(column, [], problem, $"Its levels are {Phrases.Names(present)}.");
            }
        }

        KeyValuePair<string, string>[] labels = [.. levels.Select(pair => KeyValuePair.Create(pair.Level, pair.Label))];
        return WithChanged(column, slot => slot with { LevelLabels = slot.LevelLabels.SetItems(labels) });
    }

    internal ColumnSlot SlotOf(string column) => _slots[_index.Find(Require.NotNull(column))];

    private StudyData WithChanged(string column, Func<ColumnSlot, ColumnSlot> change)
    {
        int position = _index.Find(Require.NotNull(column));
        ColumnSlot[] slots = [.. _slots];
        slots[position] = change(slots[position]);
        return WithSlots(slots);
    }
}
