namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.KnownWeights"/>.</summary>
public sealed class KnownWeightsAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(KnownWeights))
    {
        Estimands = Enum.GetValues<Estimand>(),
        WeightsAreGiven = true,
        ServesManyArms = true,
    };

    private readonly string _column;

    internal KnownWeightsAdjustment(string column)
        : base(Declared) => _column = column;

    internal override IEnumerable<string> ValueColumns => [_column];

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores)
    {
        Cohort cohort = sample.Cohort;
        double[] weights = cohort.ReadNonNegative(_column, "weight", "Give weights of zero or more.");
        int empty = Array.FindIndex(cohort.Arms, members => Vectors.Dot(weights, members) == 0);
        return empty < 0
            ? new KnownWeigher(sample, weights)
            : throw cohort.Fault(
                _column, weights, _ => false, $"is 0 in every {cohort.Describe(empty)} row", "Each arm needs weight.");
    }

    internal override void Validate(StudySettings settings)
    {
        if (string.Equals(settings.Survey?.Weight, _column, StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidOperationException(
                $"{Wording.Quote(_column)} is both the known weight and the survey's, and so would count twice. If it "
                + "holds the survey weight already, state the design with SurveyDesign.EqualWeights.");
        }
    }

    private protected override Options Declare(StoredSetting stored) =>
        stored.Declare(this, Traits.Name).Given("Column", _column);

    private protected override IEnumerable<string?> Describe() => [$"known weights in {_column}", "taken as fixed"];

    private sealed class KnownWeigher(SampleWeights sample, double[] factors) : Weigher(sample)
    {
        public override void Weigh(int[]? copies)
        {
            Vectors.Multiply(Sample.RowWeights, factors, Sample.Weights);
            Sample.TargetRowWeights(Sample.TargetWeights);
            Vectors.Multiply(Sample.TargetWeights, factors, Sample.TargetWeights);
        }

        public override Weigher For(SampleWeights replica, ScoreSet scores) => new KnownWeigher(replica, factors);

        public override RowStatus StatusOf(int row) => factors[row] > 0 ? RowStatus.Used : RowStatus.NotNeeded;
    }
}
