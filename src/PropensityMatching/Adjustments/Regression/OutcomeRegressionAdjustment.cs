namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.OutcomeRegression"/>.</summary>
public sealed class OutcomeRegressionAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(OutcomeRegression))
    {
        SurvivalEstimands = [Estimand.Ate],
        Averaging = Averaging.OutcomeRegression,
        EstimatesWeights = false,
        AimsAtBalance = false,
    };

    internal OutcomeRegressionAdjustment(Formula covariates)
        : base(Declared) => Covariates = covariates;

    internal bool IsLogistic { get; private set; }

    /// <summary>
    /// Fits a logistic model to a 0/1 outcome, in place of least squares. The predicted risks are averaged, so the
    /// difference and the ratios are marginal: the odds ratio is not the model's coefficient.
    /// </summary>
    public OutcomeRegressionAdjustment WithLogistic() =>
        With<OutcomeRegressionAdjustment>(copy => copy.IsLogistic = true);

    internal TreatmentInteractions SplitBy(string treatment) => TreatmentInteractions.Of(Covariates!, treatment);

    internal override Formula CovariatesBeside(string treatment) => SplitBy(treatment).Covariates;

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) => new UnitWeigher(sample);

    internal override void Validate(StudySettings settings) => SplitBy(settings.Treatment);

    internal override void ValidateOutcome(StudySettings settings, string[] responses, bool isSurvival)
    {
        bool Serves(AdjustmentTraits traits) => traits.EstimandsOf(isSurvival).Contains(settings.Estimand);
        if (!Serves(Traits))
        {
            throw AdjustmentCatalog.Refusal(Traits, $"Estimand.{settings.Estimand} of a survival effect", Serves);
        }

        if (isSurvival && (IsLogistic || Covariates!.Columns.Contains(settings.Treatment)))
        {
            throw new InvalidOperationException(
                $"OutcomeRegression takes {(IsLogistic ? "WithLogistic" : "the treatment in its formula")} only for "
                    + "MeanDifference. For a survival effect, give the covariates alone, or use weighting.");
        }
    }

    private protected override Options Declare(StoredSetting stored) =>
        stored.Declare(this, Traits.Name)
            .Given(nameof(Formula), Covariates?.Text)
            .Flag("Logistic", IsLogistic, old => old.WithLogistic());

    private protected override IEnumerable<string?> Describe() =>
        [$"{(IsLogistic ? "logistic " : "")}outcome regression on {Covariates?.Text}"];
}
