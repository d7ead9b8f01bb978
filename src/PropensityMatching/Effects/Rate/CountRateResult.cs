using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>Each arm's count of events over its exposure, with the difference and the ratio of those rates.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record CountRateResult : EffectResult
{
    internal CountRateResult(Inference inference, string description, double per, double[] counts, double[] exposures)
        : base(inference, description, RateEffects.Gap)
    {
        Effects = RateEffects.Of(inference, per);
        RatesPer = per;
        Cohort cohort = inference.Analysis.Cohort;
        TreatedEvents = Total(counts, cohort, Cohort.Treated);
        ControlEvents = Total(counts, cohort, Cohort.Control);
        TreatedExposure = Total(exposures, cohort, Cohort.Treated);
        ControlExposure = Total(exposures, cohort, Cohort.Control);
    }

    /// <summary>Treated minus control.</summary>
    public Effect Difference => Effects[0];

    /// <summary>Treated over control.</summary>
    public Effect Ratio => Effects[1];

    /// <summary>The rate under treatment. Unless events are few, its limits come from the log scale.</summary>
    public Effect Treated => Effects[2];

    /// <summary>The rate under control.</summary>
    public Effect Control => Effects[3];

    /// <summary>The exposure for which the rates and their difference are given.</summary>
    public double RatesPer { get; }

    /// <summary>The treated rows' total count, unweighted, and whether or not the adjustment uses them.</summary>
    public double TreatedEvents { get; }

    /// <summary>The same for the controls.</summary>
    public double ControlEvents { get; }

    /// <summary>The treated rows' total exposure, likewise, in the column's unit.</summary>
    public double TreatedExposure { get; }

    /// <summary>The same for the controls.</summary>
    public double ControlExposure { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects { get; }

    internal override IEnumerable<(string Label, string Text)> OwnFacts =>
    [
        ("Events", $"{Amount(TreatedEvents)} treated, {Amount(ControlEvents)} control"),
        ("Exposure", $"{Amount(TreatedExposure)} treated, {Amount(ControlExposure)} control"),
    ];

    // A row whose outcome was lost holds a placeholder.
    private static double Total(double[] values, Cohort cohort, int arm) =>
        values.Where((_, row) => cohort.Arms[arm][row] == 1 && cohort.HasOutcome?[row] != 0).Sum();

    private static string Amount(double total) =>
        double.IsInteger(total) && total < 1e15 ? Phrases.Count((long)total) : Phrases.Number(total);
}
