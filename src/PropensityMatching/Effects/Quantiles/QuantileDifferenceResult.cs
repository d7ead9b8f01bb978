using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>Each arm's quantiles, with their differences. The intervals are pointwise.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record QuantileDifferenceResult : EffectResult
{
    internal QuantileDifferenceResult(Inference inference, double[] probabilities, double? boxCoxPower)
        : base(inference, Describe(inference.Analysis.Settings.Responses[0], boxCoxPower), Gap(0))
    {
        List<Effect> differences = [];
        List<Effect> treated = [];
        List<Effect> control = [];
        List<IReadOnlyList<double>> replicates = [];

        // One probability at a time, since an engine keeps the rows' terms of only the last.
        for (int index = 0; index < probabilities.Length; index++)
        {
            double probability = probabilities[index];
            string at = Phrases.Exact(probability);
            differences.Add(inference.Comparison($"Difference at {at}", Gap(index)).At(probability));
            treated.Add(inference.Level($"Treated at {at}", (2 * index) + Cohort.Treated).At(probability));
            control.Add(inference.Level($"Control at {at}", (2 * index) + Cohort.Control).At(probability));
            replicates.Add(ValueList.Of(inference.ReplicatesOf(Gap(index))));
        }

        Probabilities = ValueList.Of(probabilities);
        Differences = ValueList.Of(differences);
        Treated = ValueList.Of(treated);
        Control = ValueList.Of(control);
        DifferenceReplicates = ValueList.Of(replicates);
    }

    /// <summary>The probabilities, in the order in which they were asked for.</summary>
    public IReadOnlyList<double> Probabilities { get; }

    /// <summary>The treated quantile minus the control quantile, at each probability.</summary>
    public IReadOnlyList<Effect> Differences { get; }

    /// <summary>The quantiles under treatment.</summary>
    public IReadOnlyList<Effect> Treated { get; }

    /// <summary>The quantiles under control.</summary>
    public IReadOnlyList<Effect> Control { get; }

    /// <summary>The replicates of each difference, in step with one another.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<IReadOnlyList<double>> DifferenceReplicates { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects => [.. Differences, .. Treated, .. Control];

    private protected override ResultSummary WithOwnValues(ResultSummary summary) =>
        summary with { Probabilities = Probabilities };

    private static Contrast Gap(int index) => new((2 * index) + Cohort.Treated, (2 * index) + Cohort.Control);

    private static string Describe(string outcome, double? boxCoxPower) =>
        $"difference in quantiles of {outcome}"
        + (boxCoxPower is double power ? $", modelled with Box-Cox power {Phrases.Exact(power)}" : "");
}
