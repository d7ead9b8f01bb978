namespace PropensityMatching;

/// <summary>
/// Several studies of the same data side by side: their balance in all of their covariates, their effective sizes and
/// the rows that they lose. It reads no outcome, so that a design can be chosen before any effect is seen.
/// </summary>
[TypeFormatterSource]
public sealed record DesignComparison
{
    /// <summary>The designs, in the order given.</summary>
    public IReadOnlyList<ComparedDesign> Designs { get; init => field = ValueList.Of(value); } =
        ValueList.Of<ComparedDesign>([]);

    /// <summary>Adjusts the data by each study. One that cannot be fitted is listed with its reason.</summary>
    /// <param name="data">The data.</param>
    /// <param name="studies">The studies of one treatment, by name.</param>
    /// <exception cref="ArgumentException">
    /// There are none, their treatments differ, or one reads an outcome.
    /// </exception>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    public static DesignComparison Of(StudyData data, IEnumerable<KeyValuePair<string, Study>> studies) =>
        Of(data, studies, CancellationToken.None);

    /// <inheritdoc cref="Of(StudyData, IEnumerable{KeyValuePair{string, Study}})"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static DesignComparison Of(
        StudyData data, IEnumerable<KeyValuePair<string, Study>> studies, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(data);
        KeyValuePair<string, Study>[] named = [.. Require.NotNull(studies)];
        StudySettings[] settings = Array.ConvertAll(named, study => Require.NotNull(study.Value).Settings);
        if (settings.Select(study => data.GetColumn(study.Treatment)).Distinct().Count() != 1)
        {
            throw new ArgumentException("Give one or more studies, all of the same treatment.", nameof(studies));
        }

        if (Array.FindIndex(settings, ReadsOutcome) is int reading and >= 0)
        {
            throw new ArgumentException(
                $"The study {Wording.Quote(named[reading].Key)} reads an outcome, in a prognostic model, for attrition "
                    + "or to choose its matches. Compare its design without that.",
                nameof(studies));
        }

        FormulaVariable[][] terms = [.. settings.SelectMany(study => study.Formulas).SelectMany(own => own.Products)];
        return new() { Designs = [.. named.Select(study => Adjust(data, study, terms, cancellationToken))] };
    }

    /// <summary>The table as aligned text.</summary>
    public override string ToString() => Tabulate().ToText();

    /// <summary>The table as Markdown.</summary>
    public string ToMarkdown() => Tabulate().ToMarkdown();

    /// <summary>The table as HTML, with all text escaped.</summary>
    public string ToHtml() => Tabulate().ToHtml();

    private static bool ReadsOutcome(StudySettings study) =>
        study.UsedPrognostic.Any(model => model.Responses.Length > 0)
        || study.KeepsLostOutcomes
        || study.Adjustment.MostMatchesToTry is not null;

    private static ComparedDesign Adjust(
        StudyData data, KeyValuePair<string, Study> named, FormulaVariable[][] terms, CancellationToken cancellation)
    {
        // Another design's covariate that has gaps is not shown, since it would cost this one rows.
        StudySettings own = named.Value.Settings;
        bool CanShow(FormulaVariable[] term) =>
            own.BalanceFormula?.Has(term) == true
            || !term.SelectMany(variable => variable.Columns).Any(column => data.GetColumn(column).HasMissing);

        Study study = named.Value.WithBalance(Formula.OfTerms(terms.Where(CanShow)).Text);
        try
        {
            AdjustedSample sample = study.Adjust(data, cancellation);
            return new ComparedDesign
            {
                Name = named.Key,
                Sample = SampleSummary.Of(sample) with { Balance = sample.BalanceWith(BalanceDenominator.Pooled) },
                LostRowCount = sample.Unmatched.Count(row => row.Status != RowStatus.Continuation),
            };
        }
        catch (EstimationException failure)
        {
            return new ComparedDesign { Name = named.Key, Failure = failure.Message };
        }
    }

    private PaperTable Tabulate()
    {
        var table = new PaperTable(
            ["Design", "Estimand", "Largest SMD", "Mean SMD", "ESS treated", "ESS control", "Rows lost", "Warnings"]);
        foreach (ComparedDesign design in Designs)
        {
            table.Add(isIndented: false, design.Sample is not SampleSummary sample
                ? [design.Name]
                :
                [
                    design.Name,
                    sample.Estimand.Abbreviation(),
                    Phrases.Fixed(design.LargestDifference, 3),
                    Phrases.Fixed(design.MeanDifference, 3),
                    Phrases.Fixed(sample.Treated.EffectiveSize, 1),
                    Phrases.Fixed(sample.Control.EffectiveSize, 1),
                    Phrases.Count(design.LostRowCount),
                    string.Join(", ", sample.Warnings.Select(warning => warning.Code).Distinct()),
                ]);
        }

        table.Note("SMD: absolute difference in means after adjustment, over the pooled SD before it. "
            + "ESS: effective sample size.");
        foreach (ComparedDesign failed in Designs.Where(design => design.Failure is not null))
        {
            table.Note($"{failed.Name} could not be fitted: {failed.Failure}");
        }

        return table;
    }
}
