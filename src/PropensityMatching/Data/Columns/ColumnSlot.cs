using System.Collections.Immutable;

namespace PropensityMatching;

/// <summary>A column of a data set, which a reader finishes or a subset copies only when it is first used.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Content">The column.</param>
/// <param name="FiltersPassed">How many filters the column has come through since it was added or replaced.</param>
internal sealed record ColumnSlot(string Name, Lazy<Column> Content, int FiltersPassed)
{
    /// <summary>The variable label: what the column holds, in words.</summary>
    public string? Label { get; init; }

    public string? Unit { get; init; }

    /// <summary>What a reader is shown in place of some levels.</summary>
    public ImmutableDictionary<string, string> LevelLabels { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>The column with its gaps, if they have since been imputed.</summary>
    public Lazy<Column>? BeforeImputation { get; init; }

    /// <summary>The latest imputation of the data that this column was in, whether or not it took part.</summary>
    public Completion? Completion { get; init; }

    /// <summary>What the reader has to say to every fit that uses the column.</summary>
    public StudyWarning? Warning { get; init; }

    public static ColumnSlot Of(Column column) => new(column.Name, new Lazy<Column>(column), 0);

    public static ColumnSlot Of(string name, Func<Column> build) =>
        new(name, new Lazy<Column>(() => Built(name, build)), 0);

    public ColumnSlot Take(int[] rows) => this with
    {
        Content = new Lazy<Column>(() => Content.Value.Take(rows)),
        BeforeImputation = BeforeImputation is { } gaps ? new Lazy<Column>(() => gaps.Value.Take(rows)) : null,
    };

    private static Column Built(string name, Func<Column> build)
    {
        try
        {
            return build();
        }
        catch (OutOfMemoryException)
        {
            throw MemoryLimit.Exhausted($"Column {Wording.Quote(name)}");
        }
    }
}
