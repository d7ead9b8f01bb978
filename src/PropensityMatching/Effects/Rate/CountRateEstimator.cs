namespace PropensityMatching;

/// <summary>See <see cref="Study.CountRate"/>.</summary>
public sealed partial class CountRateEstimator : Estimator<CountRateEstimator, CountRateResult>
{
    internal static readonly EffectTraits Traits = new("CountRate");

    private double _per = 1;

    // The exposure comes first, as a follow-up's time does.
    internal CountRateEstimator(StudySettings study, string count, string exposure)
        : base(study, Traits, [exposure, count])
    {
    }

    private string Exposure => Settings.Responses[0];

    private string Count => Settings.Responses[1];

    private string Description => $"of {Count}{(_per == 1 ? " over" : RateEffects.Per(_per))} {Exposure}";

    /// <summary>Gives the rates and their difference for so much exposure, in place of one unit.</summary>
    /// <param name="exposure">In the column's unit: 1,000 person-years are 365,250 if it holds days.</param>
    /// <exception cref="ArgumentOutOfRangeException">It is not finite and above 0.</exception>
    public CountRateEstimator WithRatesPer(double exposure) =>
        With(copy => copy._per = RateEffects.RequireUnit(exposure, nameof(exposure)));

    private protected override string Describe() => $"CountRate {Description}";

    private protected override Options<CountRateEstimator> Declare(Options<CountRateEstimator> options) => options
        .Given(nameof(Count), Count)
        .Given(nameof(Exposure), Exposure)
        .Number("RatesPer", _per == 1 ? null : _per, (old, per) => old.WithRatesPer(per));

    private protected override CountRateResult Estimate(Analysis analysis)
    {
        Cohort cohort = analysis.Cohort;
        double[] counts = cohort.ReadNonNegative(
            Count, "count", "A count is 0 or more. If such values stand for missing, declare them so.");
        ColumnReview.OfNumericOutcome(cohort.Data.GetColumn(Count), analysis.Warnings);
        double[] exposures = ReadExposures(cohort);
        double[] inUnits = Array.ConvertAll(exposures, exposure => exposure / _per);
        Inference inference = analysis.Run(new RateMeasure(analysis.Fit, counts, inUnits))
            .WithEvents(Tallies(analysis.Sample, counts, inUnits));
        return new CountRateResult(inference, $"rate {Description}", _per, counts, exposures);
    }

    // Where events come in bunches, so might those that an arm happens to lack.
    private static EventTally[] Tallies(SampleWeights sample, double[] counts, double[] exposures)
    {
        var bunch = new Lazy<double>(() => Dispersion(sample, counts, exposures));
        return Array.ConvertAll(
            EventTally.OfRates(sample, row => counts[row] > 0, row => exposures[row] / bunch.Value),
            tally => tally with { AreRecurrent = true });
    }

    // The variance of the counts about each arm's rate, over their mean. It is 1 for Poisson counts.
    private static double Dispersion(SampleWeights sample, double[] counts, double[] exposures)
    {
        double squares = 0;
        double total = 0;
        for (int arm = 0; arm < 2; arm++)
        {
            double[] weights = sample.WeightsOf(arm, new double[counts.Length]);
            double events = Vectors.Dot(weights, counts);
            double[] residuals = new double[counts.Length];
            Vectors.AddMultiple(counts, -events / Vectors.Dot(weights, exposures), exposures, residuals);
            squares += Vectors.SquaresAbout(0, residuals, weights);
            total += events;
        }

        return Math.Max(1, squares / total);
    }

    private double[] ReadExposures(Cohort cohort)
    {
        double[] exposures = cohort.Data.GetNumbers(Exposure, "exposure");
        return Array.TrueForAll(exposures, exposure => exposure > 0)
            ? exposures
            : throw cohort.Fault(
                Exposure,
                exposures,
                exposure => exposure <= 0,
                "is 0 or less",
                "An exposure must be above 0, and is named after the count. Correct these rows, or leave them out with "
                    + "StudyData.Where.");
    }
}
