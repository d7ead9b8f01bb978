namespace PropensityMatching;

// What only the adjustments that match have to say.
public abstract partial class Adjustment
{
    /// <summary>The calipers on single covariates, at most one for a column.</summary>
    internal ColumnCaliper[] CovariateCalipers { get; private set; } = [];

    /// <summary>The number of matches asked for each row.</summary>
    internal virtual int RequestedMatches => 0;

    /// <summary>If the number of matches is to be chosen from the data, the most that may be.</summary>
    internal int? MostMatchesToTry { get; private protected set; }

    /// <summary>Once that number has been chosen, the grounds.</summary>
    internal MatchCandidate[] TriedMatches { get; private protected set; } = [];

    /// <summary>The same matching with a number of matches that is settled.</summary>
    internal virtual Adjustment Settled(int matches, MatchCandidate[] tried) => this;

    /// <summary>Whether a caliper or exact columns may leave rows without a match.</summary>
    internal bool RestrictsMatches => HasCaliper || CovariateCalipers.Length + ExactColumns.Length > 0;

    /// <summary>Whether the distance between matches is limited.</summary>
    private protected virtual bool HasCaliper => false;

    /// <summary>The caliper on the distance between matches, given the full sample's scores; null if none.</summary>
    internal virtual AbsoluteCaliper? CaliperOn(ScoreSet scores) => null;

    private protected T AddCaliper<T>(string column, double width)
        where T : Adjustment
    {
        var added = new ColumnCaliper(Require.Column(column), Require.Positive(width));
        return With<T>(copy => copy.CovariateCalipers =
            [.. CovariateCalipers.Where(earlier => earlier.Column != column), added]);
    }

    /// <summary>Starts the declaration of an adjustment that matches, with its exact columns and calipers.</summary>
    private protected Options<T> DeclareRestrictions<T>(StoredSetting stored)
        where T : Adjustment =>
        stored.Declare((T)this, Traits.Name)
            .Texts(
                "Exact", ExactColumns, (old, names) => old.With<T>(copy => copy.ExactColumns = Require.Columns(names)))
            .Parts(nameof(CovariateCalipers), CovariateCalipers, ColumnCaliper.Create, (old, calipers) =>
                calipers.Aggregate(old, (next, caliper) => next.AddCaliper<T>(caliper.Column, caliper.Width)));

    private protected string DescribeCovariateCalipers() =>
        string.Concat(CovariateCalipers.Select(caliper => $", {caliper.Column} within {Phrases.Exact(caliper.Width)}"));
}

/// <summary>The most by which matched rows may differ in one column, in that column's unit.</summary>
internal sealed record ColumnCaliper(string Column, double Width) : ISetting
{
    public static ColumnCaliper Create(StoredSetting stored) =>
        new(stored.Text(nameof(Column)), stored.Number(nameof(Width)));

    public Options Declare(StoredSetting stored) =>
        stored.Declare(this).Given(nameof(Column), Column).Given(nameof(Width), Width);
}

/// <summary>A caliper's width on the scale on which rows are matched, and the name of that scale.</summary>
internal sealed record AbsoluteCaliper(double Width, string Scale);
