using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The scores, matches and weights of a study, with its diagnostics. Every list and index refers to the rows of the
/// data as it was passed in, from 0. It is immutable and safe to share between threads; tables are made when first
/// read.
/// </summary>
[TypeFormatterSource]
public sealed partial class AdjustedSample
{
    private readonly SampleWeights _sample;
    private readonly BalanceCalculator _calculator;
    private readonly Lazy<BalanceTable> _balance;
    private readonly Lazy<int[]?> _groups;
    private readonly Lazy<MatchSummary?> _matching;
    private readonly Lazy<IReadOnlyList<SampleRow>> _unmatched;

    internal AdjustedSample(FittedSample fitted, List<StudyWarning> warnings)
    {
        SampleWeights sample = fitted.Sample;
        Fitted = fitted;
        _sample = sample;
        _calculator = new BalanceCalculator(sample);
        Imbalances = fitted.Settings.Traits.FollowsClones ? [] : SampleReview.Run(fitted, _calculator, warnings);
        Warnings = [.. warnings.Distinct()];
        Treated = Summarize(Cohort.Treated);
        Control = Summarize(Cohort.Control);
        Rows = new ProjectedList<SampleRow>(RowCount, RowAt);
        Weights = BySourceRow(sample.Weights, 0);
        PropensityModels =
        [
            .. fitted.Settings.UsedPropensity.Zip(fitted.Scores.Propensity, (model, fit) =>
                new FittedPropensity(model, fit, Cohort, BySourceRow(fit.Means, double.NaN))),
        ];
        _balance = new(() => _calculator.Tabulate(_calculator.DefaultDenominator));
        _unmatched = new(() =>
            [.. Rows.Where(row => row.Status is not (RowStatus.Used or RowStatus.NotNeeded or RowStatus.OtherArm))]);
        _groups = new(() => fitted.Weigher.Groups);
        _matching = new(() => MatchSummary.Of(fitted));
    }

    /// <summary>The treatment column.</summary>
    public string Treatment => _sample.Settings.Treatment;

    /// <summary>The population that the weights stand for.</summary>
    public Estimand Estimand => _sample.Settings.Estimand;

    /// <summary>The rows of the data, dropped ones included.</summary>
    public int RowCount => Cohort.Source.RowCount;

    /// <summary>The size of the treated arm.</summary>
    public ArmSummary Treated { get; }

    /// <summary>The size of the control arm.</summary>
    public ArmSummary Control { get; }

    /// <summary>The warnings about the data, the scores and the adjustment.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    /// <summary>The balance of the covariates, with the denominator that suits the estimand.</summary>
    public BalanceTable Balance => _balance.Value;

    /// <summary>The fitted propensity models; none if the adjustment uses none.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<FittedPropensity> PropensityModels { get; }

    /// <summary>The scores of the first propensity model, NaN for a dropped row; empty if there is no model.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<double> Scores => PropensityModels.Count > 0 ? PropensityModels[0].Scores : [];

    /// <summary>The adjusted weights; 0 for a row that does not count.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<double> Weights { get; }

    /// <summary>Every row with its arm, score, weights and status.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<SampleRow> Rows { get; }

    /// <summary>The rows that were dropped, trimmed or left without a match, each with its reason.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<SampleRow> Unmatched => _unmatched.Value;

    internal FittedSample Fitted { get; }

    /// <summary>The terms in which the arms differ by more than chance, however little.</summary>
    internal Imbalance[] Imbalances { get; }

    private Cohort Cohort => _sample.Cohort;

    /// <summary>The balance table with another denominator.</summary>
    public BalanceTable BalanceWith(BalanceDenominator denominator) =>
        _calculator.Tabulate(Require.Defined(denominator));

    /// <summary>
    /// The data with the columns <c>.row</c>, <c>.score</c>, <c>.weight</c>, <c>.group</c> and <c>.status</c> added.
    /// The dots keep them apart from the data's own columns.
    /// </summary>
    public StudyData ToTable() =>
        Cohort
            .Source.WithColumn(".row", Enumerable.Range(0, RowCount))
            .WithColumn(".score", Rows.Select(row => row.Score))
            .WithColumn(".weight", Weights)
            .WithColumn(".group", Rows.Select(row => (double?)row.Group))
            .WithColumn(".status", Rows.Select(row => row.Status.ToString()));

    /// <summary>The sizes of the arms, the balance table and the warnings, as aligned text.</summary>
    public override string ToString() =>
        string.Join(
            "\n\n",
            [
                TabulateArms().ToText() + (Matching is null ? "" : $"\n\nMatches: {Matching}"),
                Balance.ToString(),
                .. Warnings.Select(warning => $"Warning {warning}"),
            ]);

    internal TextTable TabulateArms()
    {
        var table = new TextTable("Arm", "Rows", "Used", "Effective size");
        foreach ((string name, ArmSummary arm) in new[] { ("Treated", Treated), ("Control", Control) })
        {
            table.Add(
                $"{name} ({Treatment} = {arm.Value})",
                Phrases.Count(arm.RowCount),
                Phrases.Count(arm.UsedRowCount),
                Phrases.Fixed(arm.EffectiveSize, 1));
        }

        return table;
    }

    /// <summary>Each row's chance of being in the treated or the control arm; none without a propensity.</summary>
    internal IReadOnlyList<double> ChancesOf(int arm) => Fitted.Scores.Propensity switch
    {
        [] => [],
        [{ Chances: double[][] chances }, ..] => BySourceRow(chances[arm], double.NaN),
        _ => new ProjectedList<double>(RowCount, row => arm == Cohort.Treated ? Scores[row] : 1 - Scores[row]),
    };

    private ArmSummary Summarize(int arm) =>
        new(Cohort.ArmValues[arm], _calculator.Before[arm], _calculator.After[arm]);

    private int CohortRow(int sourceRow) =>
        Cohort.SourceRows is int[] rows ? Array.BinarySearch(rows, sourceRow) : sourceRow;

    private ProjectedList<double> BySourceRow(double[] values, double dropped) =>
        new(RowCount, index => CohortRow(index) is int row and >= 0 ? values[row] : dropped);

    private SampleRow RowAt(int index) =>
        CohortRow(index) is int row and >= 0
            ? new SampleRow
            {
                Index = index,
                IsTreated = Cohort.ArmOf(row) > Cohort.Treated ? null : Cohort.IsTreated[row],
                Score = Fitted.Scores.Propensity.Length > 0 ? Fitted.Scores.Propensity[0].Means[row] : double.NaN,
                WeightBefore = Cohort.Weights[row],
                Weight = _sample.Weights[row],
                Group = _groups.Value?[row] is int group and >= 0 ? group + 1 : null,
                Status = Fitted.StatusOf(row),
            }
            : new SampleRow
            {
                Index = index,
                Score = double.NaN,
                Status = Cohort.Exclusions![index],
            };
}
