namespace PropensityMatching;

/// <summary>A stratum, with the name by which messages call it.</summary>
internal sealed record NamedStratum(string Name, SurveyStratum Stratum);

/// <summary>Applies a design's <see cref="SingleClusterPolicy"/> to the strata that have one cluster.</summary>
internal static class SingleClusters
{
    public static SurveyStratum[] Settle(SurveyDesign design, List<NamedStratum> found, List<StudyWarning> warnings)
    {
        List<SurveyStratum> strata = found.ConvertAll(entry => entry.Stratum);
        if (!strata.Exists(IsLone))
        {
            return [.. strata];
        }

        IEnumerable<string> names = found.Where(entry => IsLone(entry.Stratum)).Select(entry => entry.Name);
        string problem = $"Stratum {Phrases.Names(names)} has only one cluster";
        if (design.SingleClusters == SingleClusterPolicy.Refuse || strata.Count == 1)
        {
            string remedy = strata.Count == 1
                ? "A design needs at least two clusters."
                : "State a policy with SurveyDesign.WithSingleClusterPolicy.";
            throw new StudyDataException(
                $"{problem}, so its variance cannot be estimated. {remedy}", design.Strata ?? design.Clusters);
        }

        warnings.Add(WarningCode.SingleCluster, $"{problem}; the policy {design.SingleClusters} was applied.");
        if (design.SingleClusters == SingleClusterPolicy.Collapse)
        {
            Collapse(strata);
        }

        bool isCertain = design.SingleClusters == SingleClusterPolicy.Certainty;
        return [.. strata.Select(stratum => isCertain && IsLone(stratum) ? stratum with { Fraction = 1 } : stratum)];
    }

    // Each joins the next stratum, and the last joins the one before.
    private static void Collapse(List<SurveyStratum> strata)
    {
        while (strata.FindIndex(IsLone) is int lone and >= 0)
        {
            int first = Math.Min(lone, strata.Count - 2);
            SurveyStratum left = strata[first];
            SurveyStratum right = strata[first + 1];
            double fraction = Math.Min(left.Fraction, right.Fraction);
            strata[first] = new SurveyStratum(left.First, left.Count + right.Count, fraction);
            strata.RemoveAt(first + 1);
        }
    }

    private static bool IsLone(SurveyStratum stratum) => stratum is { Count: 1, Fraction: < 1 };
}
