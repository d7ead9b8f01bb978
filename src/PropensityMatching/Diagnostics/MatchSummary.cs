using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The matches that were really made. Ties can give a row more than were asked for, and a caliper or a small stratum
/// fewer. For the ATE the rows of both arms receive matches, and serve as donors.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record MatchSummary
{
    /// <summary>The number of matches asked for each row, or chosen; 0 in full matching.</summary>
    public int RequestedMatches { get; init; }

    /// <summary>The rows that received at least one match.</summary>
    public int MatchedRows { get; init; }

    /// <summary>The fewest matches of a matched row.</summary>
    public int FewestMatches { get; init; }

    /// <summary>The mean number of matches of a matched row.</summary>
    public double MeanMatches { get; init; }

    /// <summary>The most matches of one row.</summary>
    public int MostMatches { get; init; }

    /// <summary>The rows to which ties gave more matches than were asked for.</summary>
    public int TiedRows { get; init; }

    /// <summary>The rows that serve as a match.</summary>
    public int Donors { get; init; }

    /// <summary>The donors that serve more than one row.</summary>
    public int ReusedDonors { get; init; }

    /// <summary>The most rows that one donor serves.</summary>
    public int MostUses { get; init; }

    /// <summary>The largest distance allowed, on the <see cref="CaliperScale"/>; null without a caliper.</summary>
    public double? CaliperWidth { get; init; }

    /// <summary>"probability" or "logit" for a score, and "distance" for covariates; null without a caliper.</summary>
    public string? CaliperScale { get; init; }

    /// <summary>If the number of matches was chosen from the data, each that was tried; otherwise none.</summary>
    public IReadOnlyList<MatchCandidate> Candidates { get; init => field = ValueList.Of(value); } =
        ValueList.Of<MatchCandidate>([]);

    /// <summary>The matches, ties, reuse and caliper, in a line.</summary>
    public override string ToString()
    {
        string each = FewestMatches == MostMatches
            ? Phrases.Count(MostMatches, "match", "matches")
            : $"{Phrases.Count(FewestMatches)} to {Phrases.Count(MostMatches)} matches";
        string mean = FewestMatches == MostMatches ? "" : $" (mean {Phrases.Fixed(MeanMatches, 2)})";
        string ties = TiedRows == 0 ? "" : $", {Phrases.Count(TiedRows)} with ties";
        string reuse = ReusedDonors == 0
            ? "none reused"
            : $"{Phrases.Count(ReusedDonors)} reused, up to {Phrases.Count(MostUses)} times";
        string caliper = CaliperWidth is double width ? $"; caliper {Phrases.Number(width)} in {CaliperScale}" : "";
        return $"{each}{mean} for each of {Phrases.Count(MatchedRows, "row", "rows")}{ties}; "
            + $"{Phrases.Count(Donors, "donor", "donors")}, {reuse}{caliper}"
            + (Candidates.Count == 0 ? "" : $"; tried {string.Join(", ", Candidates)}");
    }

    /// <summary>Null for an adjustment that does not match.</summary>
    internal static MatchSummary? Of(FittedSample fit)
    {
        if (fit.Weigher.Matches is not { } matches)
        {
            return null;
        }

        var sets = new CountSummary();
        var uses = new CountSummary();
        foreach (Matches? direction in matches.ByDonorArm)
        {
            direction?.Count(sets, uses);
        }

        Adjustment adjustment = fit.Settings.Adjustment;
        AbsoluteCaliper? caliper = adjustment.CaliperOn(fit.Scores);
        return new MatchSummary
        {
            RequestedMatches = adjustment.RequestedMatches,
            MatchedRows = sets.Above(0),
            FewestMatches = sets.Least,
            MeanMatches = sets.Mean,
            MostMatches = sets.Most,
            TiedRows = adjustment.RequestedMatches == 0 ? 0 : sets.Above(adjustment.RequestedMatches),
            Candidates = adjustment.TriedMatches,
            Donors = uses.Above(0),
            ReusedDonors = uses.Above(1),
            MostUses = uses.Most,
            CaliperWidth = caliper?.Width,
            CaliperScale = caliper?.Scale,
        };
    }
}
