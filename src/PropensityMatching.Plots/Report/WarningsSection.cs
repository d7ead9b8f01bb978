using System.Text.RegularExpressions;

namespace PropensityMatching;

/// <summary>
/// The warnings, for a report's reader: one item of each kind, in the study's words. What a message advises the
/// programmer to do is left out.
/// </summary>
internal static partial class WarningsSection
{
    private const int MostFindingsOfKind = 3;

    private static readonly Dictionary<WarningCode, string> Headlines = new()
    {
        [WarningCode.RowsDropped] = "Rows were left out",
        [WarningCode.ColumnsDropped] = "Terms were left out of a model",
        [WarningCode.PartialSeparation] = "A model predicts some rows perfectly",
        [WarningCode.UnusedModel] = "A stated model had no part in the estimate",
        [WarningCode.EstimandChanged] = "The population is narrower than stated",
        [WarningCode.StratumLacksArm] = "Some strata lack an arm",
        [WarningCode.FewSpareDonors] = "The matching had little choice",
        [WarningCode.PoorBalance] = "The arms still differ",
        [WarningCode.PoorOverlap] = "The arms overlap poorly",
        [WarningCode.ConcentratedWeights] = "A few rows carry much weight",
        [WarningCode.SingleCluster] = "A stratum has one cluster",
        [WarningCode.ResidualBias] = "Some bias remains",
        [WarningCode.DoubtfulVariance] = "The standard errors are in doubt",
        [WarningCode.FailedReplicates] = "Some replicates failed",
        [WarningCode.NonProportionalHazards] = "The hazard ratio changes over time",
        [WarningCode.TiedOutcomes] = "Many outcomes are tied",
        [WarningCode.FewObservations] = "The data are thin",
        [WarningCode.ImpossibleValue] = "An estimate is out of its range",
        [WarningCode.ImputationOmitsColumn] = "The imputation omits a variable",
        [WarningCode.DoubtfulImputation] = "The imputation is in doubt",
        [WarningCode.SelectiveGaps] = "The gaps are no matter of chance",
        [WarningCode.SingleImputation] = "Imputed values are taken as known",
        [WarningCode.SubgroupNotFitted] = "A subgroup could not be fitted",
        [WarningCode.NoInteractionTest] = "Interaction was not tested",
        [WarningCode.ThinRiskSet] = "Few rows are at risk early on",
        [WarningCode.InformativeCensoring] = "Censoring may bias the estimate",
        [WarningCode.TiedTimes] = "Many event times are tied",
        [WarningCode.QuantileNotReached] = "A quantile is not reached",
        [WarningCode.SuspectValues] = "Some values look wrong",
        [WarningCode.LookAlikeLevels] = "Some categories look alike",
        [WarningCode.ReversedScores] = "The given scores look reversed",
        [WarningCode.OutcomeNotFitted] = "Some outcomes have no estimate",
        [WarningCode.FewNegativeControls] = "The negative controls are few",
        [WarningCode.RepeatedRows] = "Some rows may be the same person's",
        [WarningCode.ImmortalTime] = "One arm may have had to survive to join it",
    };

    public static void Add(ReportDocument page, ReportContent content)
    {
        AdjustedSample first = content.First.First.Sample;
        Write(
            page,
            [
                .. content.Outcomes.Select(each => new Source(content.NameOf(each), each.First.Sample, each.Warnings)
                {
                    HasTwoArms = each.Several is null,
                }),
                .. content.Subgroups.Select(each =>
                    new Source($"{each.Outcome}, by {each.By}", each.Levels[0].First.Sample, each.Warnings)),
                .. content.Additions.ManyOutcomes.Select(each => new Source(each.Label, first, each.Result.Warnings)),
                .. content.Additions.Controls.Select(each =>
                    new Source("Negative controls", first, each.Null.Warnings)),
                .. content.Additions.Models.Select(ModelsSection.SourceOf),
            ]);
    }

    public static void Write(ReportDocument page, Source[] sources)
    {
        int count = sources.DistinctBy(source => source.Name).Count();
        (string Lead, string Text)[] items =
        [
            .. from source in sources
               from warning in source.Warnings
               group (source.Name, Text: ForReader(warning.Message, source.Sample, source.HasTwoArms))
                   by warning.Code into kind
               select ($"{HeadlineOf(kind.Key)}.", Gather(kind, count)),
        ];
        page.Heading("Warnings");
        if (items.Length == 0)
        {
            page.Paragraph("None. No check of the data can rule out a confounder that was not measured.");
            return;
        }

        page.List(ListKind.Warnings, items);
    }

    // A code that has no headline is spelled out as words.
    private static string HeadlineOf(WarningCode code) =>
        Headlines.GetValueOrDefault(code)
        ?? Display.Sentence(InnerCapital().Replace(code.ToString(), " $0").ToLowerInvariant());

    // A finding that several results share stands once, and names them unless it is of all.
    private static string Gather(IEnumerable<(string Source, string Text)> raised, int sourceCount)
    {
        IGrouping<string, string>[] findings = [.. raised.GroupBy(each => each.Text, each => each.Source)];
        IEnumerable<string> shown = findings.Take(MostFindingsOfKind).Select(finding =>
            finding.Distinct().Count() == sourceCount ? finding.Key : $"{Naming.List(finding)}: {finding.Key}");
        IGrouping<string, string>[] others = [.. findings.Skip(MostFindingsOfKind)];
        string rest = others is []
            ? ""
            : $" There {(others.Length == 1 ? "is" : "are")} {Display.Count(others.Length)} more of this kind, in: "
                + $"{string.Join("; ", others.SelectMany(finding => finding).Distinct())}.";
        return string.Join(' ', shown) + rest;
    }

    private static string ForReader(string message, AdjustedSample? sample, bool hasTwoArms)
    {
        // Quoted names are the user's, and may look like anything, so they are blanked before the text is judged.
        string text = NamedVariance().Replace(FormulaWords.OfTerms(message), "The variance method");
        string blanked = Quoted().Replace(text, name => new string('x', name.Length));
        IEnumerable<string> findings = Sentence().Matches(blanked)
            .Where(sentence => !Advice().IsMatch(sentence.Value))
            .Select(sentence => text.Substring(sentence.Index, sentence.Length));

        if (sample is null)
        {
            return string.Join(' ', findings);
        }

        string InStudysWords(Match arm) =>
            hasTwoArms && Naming.LabelOfArm(sample, arm.Value == "treated") is string label
                ? Display.Quote(label)
                : arm.Value;
        return sample.Labels.Relabel(ArmName().Replace(string.Join(' ', findings), InStudysWords));
    }

    [GeneratedRegex(@"\B[A-Z]")]
    private static partial Regex InnerCapital();

    [GeneratedRegex(@"VarianceMethod(\.\w+)+(?= (is|takes|ignores|needs|gives) (?!the estimate alone))")]
    private static partial Regex NamedVariance();

    [GeneratedRegex(@"(?<!\w)'[^']*'(?!\w)|“[^”]*”")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\S.*?(\.(?= [A-Zx])|$)")]
    private static partial Regex Sentence();

    // A sentence that gives an order, or that names a member of the library.
    [GeneratedRegex(
        @"^(Add|Call|Check|Choose|Compare|Consider|Give|If|Impute|Leave|Make|Match|Merge|Name|Pass|Start|State|Take|Try"
        + @"|Use|Valid here|Widen)\b|\b[A-Z][a-z]\w+\.[A-Z]|\b(With(out)?|Fit)[A-Z]")]
    private static partial Regex Advice();

    [GeneratedRegex(@"\b(treated|control)(?= (arm|rows?|range)\b)")]
    private static partial Regex ArmName();

    /// <summary>A result's warnings, with what the report calls it and the sample that has its labels.</summary>
    internal sealed record Source(string Name, AdjustedSample? Sample, IReadOnlyList<StudyWarning> Warnings)
    {
        /// <summary>False if "treated" means another arm in each pair.</summary>
        public bool HasTwoArms { get; init; } = true;
    }
}
