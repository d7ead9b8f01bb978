namespace PropensityMatching;

/// <summary>An effect that compares the arms, under the name that a paper would give it.</summary>
/// <param name="Finding">The result that it is from.</param>
/// <param name="Effect">The effect.</param>
/// <param name="Title">Its name, with any horizon and unit.</param>
/// <param name="Kind">What may be derived from it.</param>
internal sealed record Comparison(Finding Finding, Effect Effect, string Title, ComparisonKind Kind)
{
    public const string InPoints = " (% points)";

    /// <summary>The effect as it is shown: a difference in risks per 100, and one in rates per 1,000.</summary>
    public Effect Shown => Scaled(Effect);

    /// <summary>What the effect is multiplied by to be shown.</summary>
    public double Factor =>
        Kind switch { ComparisonKind.RiskDifference => 100, ComparisonKind.RateDifference => 1000, _ => 1 };

    /// <summary>The title, for a place where the unit of a difference in risks is given apart.</summary>
    public string ShortTitle => Kind == ComparisonKind.RiskDifference ? Title[..^InPoints.Length] : Title;

    /// <summary>The estimate and its interval.</summary>
    public string Figures => FiguresOf(Effect);

    /// <summary>The same without adjustment. The main effect's name may differ, since it may be conditional.</summary>
    public string CrudeFigures =>
        FiguresOf(Effect == Finding.Effects[0] ? Finding.Crude?.Effects[0] : Finding.Crude?.EffectNamed(Effect.Name));

    /// <summary>The comparisons of a result. The first is its main effect.</summary>
    public static Comparison[] Of(Finding finding) =>
    [
        .. from named in Name(finding)
           let effect = finding.EffectNamed(named.Effect.Name)
           where effect is not null
           select named with { Effect = effect },
    ];

    // These are the first fit's effects, for whose names pooling has its own values.
    private static IEnumerable<Comparison> Name(Finding finding)
    {
        Comparison Titled(Effect effect, string title, ComparisonKind kind = ComparisonKind.Other) =>
            new(finding, effect, title, kind);

        string? unit = Naming.UnitOfOutcome(finding.First);
        string inUnit = unit is null ? "" : $" ({unit})";
        string Time(double time) => $"{Display.Plain(time)} {unit}".TrimEnd();

        switch (finding.First)
        {
            case MeanDifferenceResult mean when finding.Events[0].Events is not null:
                yield return Titled(mean.Difference, $"Risk difference{InPoints}", ComparisonKind.RiskDifference);
                foreach (Effect ratio in mean.Effects.Where(effect => effect.IsRatio))
                {
                    yield return Titled(
                        ratio, ratio.Name, ratio == mean.RiskRatio ? ComparisonKind.RiskRatio : ComparisonKind.Other);
                }

                break;
            case MeanDifferenceResult mean:
                yield return Titled(mean.Difference, $"Difference in means{inUnit}");
                break;
            case QuantileDifferenceResult quantiles:
                foreach ((double probability, Effect difference) in quantiles.Probabilities.Zip(quantiles.Differences))
                {
                    yield return Titled(difference, $"Difference in {Quantile(probability)}s{inUnit}");
                }

                break;
            case RiskResult risk:
                for (int index = 0; index < risk.Times.Count; index++)
                {
                    string at = $"at {Time(risk.Times[index])}";
                    yield return Titled(
                        risk.Differences[index], $"Risk difference {at}{InPoints}", ComparisonKind.RiskDifference);
                    yield return Titled(risk.Ratios[index], $"Risk ratio {at}", ComparisonKind.RiskRatio);
                }

                break;
            case RestrictedMeanResult restricted:
                string means =
                    $"{(restricted.IsTimeLost ? "mean time lost" : "restricted mean")} to {Time(restricted.Tau)}";
                yield return Titled(restricted.Difference, $"Difference in {means}");
                yield return Titled(restricted.Ratio, $"Ratio of {means}");
                break;
            case RateResult or CountRateResult:
                (Effect gap, Effect rateRatio) = (finding.First.Effects[0], finding.First.Effects[1]);
                string personTime = unit is null ? "units of time" : $"person-{unit}";
                yield return finding.First is RateResult { RatesPer: 1 } or CountRateResult { RatesPer: 1 }
                    ? Titled(gap, $"Rate difference per 1,000 {personTime}", ComparisonKind.RateDifference)
                    : Titled(gap, $"{gap.Name} {personTime}");
                yield return Titled(rateRatio, rateRatio.Name);
                break;
            case SurvivalTimeResult time:
                yield return Titled(time.Difference, $"Difference in {Quantile(time.Probability)} time{inUnit}");
                break;
            case var other:
                yield return Titled(other.Effects[0], other.Effects[0].Name);
                break;
        }
    }

    private static string Quantile(double probability) =>
        probability == 0.5 ? "median" : $"{Display.Plain(probability)} quantile";

    private Effect Scaled(Effect effect) => effect with
    {
        Estimate = Factor * effect.Estimate,
        StandardError = Factor * effect.StandardError,
        Lower = Factor * effect.Lower,
        Upper = Factor * effect.Upper,
    };

    private string FiguresOf(Effect? effect) => effect switch
    {
        { Estimate: double.NaN } when Finding.First is SurvivalTimeResult => "not reached",
        null or { Estimate: double.NaN } => "no estimate",
        _ => Display.Interval(Scaled(effect), leastDecimals: Kind == ComparisonKind.RiskDifference ? 1 : 0),
    };
}
