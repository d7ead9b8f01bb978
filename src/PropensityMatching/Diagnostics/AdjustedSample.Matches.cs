namespace PropensityMatching;

// Who was matched to whom.
public sealed partial class AdjustedSample
{
    private const int MostMatchRows = 50_000_000;

    /// <summary>The matches really made, with their ties and reuse; null if the adjustment does not match.</summary>
    public MatchSummary? Matching => _matching.Value;

    /// <summary>
    /// The rows matched to a row, ascending, which share its weight; none if it receives no match. The shares are
    /// equal, except that with replacement they follow the matches' survey weights.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row.</exception>
    public IReadOnlyList<int> MatchesOf(int row)
    {
        int own = CohortRow(Require.Between(row, 0, RowCount - 1));
        return own >= 0 && Fitted.Weigher.Matches is MatchedRows matches
            ? Array.ConvertAll(matches.DonorsOf(own), SourceRow)
            : [];
    }

    /// <summary>One row for each match, with the columns <c>row</c>, <c>match</c> and <c>share</c>.</summary>
    /// <remarks>A match takes 24 bytes.</remarks>
    /// <exception cref="InvalidOperationException">Tied scores make more than 50 million matches.</exception>
    /// <exception cref="StudyDataException">The table does not fit in the memory that is free.</exception>
    public StudyData ToMatchTable()
    {
        int count = CountListedMatches();
        double[] rows = new double[count];
        double[] donors = new double[count];
        double[] shares = new double[count];
        int next = 0;
        for (int row = 0; row < Cohort.Count; row++)
        {
            int[] own = Fitted.Weigher.Matches?.DonorsOf(row) ?? [];
            Fitted.Weigher.Matches?.SharesOf(own).CopyTo(shares, next);
            foreach (int donor in own)
            {
                rows[next] = SourceRow(row);
                donors[next] = SourceRow(donor);
                next++;
            }
        }

        return StudyData.Of(
            [new NumericColumn("row", rows), new NumericColumn("match", donors), new NumericColumn("share", shares)]);
    }

    private int SourceRow(int cohortRow) => Cohort.SourceRows?[cohortRow] ?? cohortRow;

    private int CountListedMatches()
    {
        const string Remedy = "Use ToTable or MatchesOf.";
        long count = Fitted.Weigher.Matches is MatchedRows matches
            ? Enumerable.Range(0, Cohort.Count).Sum(row => (long)matches.DonorCount(row))
            : 0;
        if (count > MostMatchRows)
        {
            throw new InvalidOperationException(
                $"Tied scores make {Phrases.Count(count)} matches, too many to list: the limit is "
                    + $"{Phrases.Count(MostMatchRows)}. {Remedy}");
        }

        FreeMemory.Require(3.0 * sizeof(double) * count, $"A table of {Phrases.Count(count)} matches", Remedy);
        return (int)count;
    }
}
