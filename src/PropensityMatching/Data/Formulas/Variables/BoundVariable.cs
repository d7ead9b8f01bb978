namespace PropensityMatching;

/// <summary>A formula's variable with its values in one data set. It knows its size before it makes columns.</summary>
internal abstract class BoundVariable
{
    /// <summary>Whether its full coding sums to one, so that a level is left out beside the intercept.</summary>
    public virtual bool ActsAsFactor => false;

    /// <summary>Whether its columns are arrays of the data, which take no more memory.</summary>
    public bool IsShared { get; init; }

    /// <summary>At most how many of its columns are not zero in the average row.</summary>
    public virtual double EntriesInRow => 1;

    public abstract int Width(bool allLevels);

    /// <param name="allLevels">Whether a factor keeps its reference level.</param>
    /// <param name="sparse">Whether a factor's columns are to be sparse.</param>
    public abstract DesignColumn[] Columns(bool allLevels, bool sparse);

    /// <summary>What a balance table shows for it as a main effect, given its columns in the model.</summary>
    public virtual IEnumerable<DesignColumn> Covariates(DesignColumn[] modelColumns, int term) => modelColumns;
}
