namespace PropensityMatching;

/// <summary>
/// How confounding is removed. Adjustments are immutable and safe to share between threads. Every factory and
/// <c>With…</c> method throws <see cref="ArgumentException"/> for a value out of range or a formula it cannot parse.
/// </summary>
public abstract partial class Adjustment
{
    private protected Adjustment(AdjustmentTraits traits) => Traits = traits;

    internal AdjustmentTraits Traits { get; private protected set; }

    internal Formula? Covariates { get; private protected set; }

    internal string[] ExactColumns { get; private protected set; } = [];

    /// <summary>No adjustment: the crude comparison of the arms.</summary>
    public static NoAdjustment None() => new();

    /// <summary>Matches each row to its nearest neighbour on the propensity score, with replacement.</summary>
    public static NearestNeighborAdjustment NearestNeighbor() => new(1);

    /// <summary>Matches each row to its nearest neighbours on the propensity score, with replacement.</summary>
    /// <param name="matches">
    /// The number of neighbours. Rows tied with the last are matches too, and share the weight.
    /// </param>
    public static NearestNeighborAdjustment NearestNeighbor(int matches) => new(matches);

    /// <summary>Matches on the covariates themselves, with replacement.</summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <param name="matches">
    /// The number of neighbours. Rows tied with the last are matches too, and share the weight.
    /// </param>
    public static CovariateMatchingAdjustment CovariateMatching(string formula, int matches) =>
        new(Formula.Parse(formula), matches);

    /// <summary>Gives each row in turn its nearest free partner on the propensity score.</summary>
    public static GreedyPairsAdjustment GreedyPairs() => new();

    /// <summary>Pairs rows without replacement, with the least total distance on the propensity score.</summary>
    public static OptimalPairsAdjustment OptimalPairs() => new();

    /// <summary>
    /// Puts every row in a set with one treated row or one control, at the least total distance on the propensity
    /// score, and weights the sets as strata. A row's set is its <see cref="SampleRow.Group"/>.
    /// </summary>
    public static FullMatchingAdjustment FullMatching() => new();

    /// <summary>
    /// Compares the arms within each combination of a formula's values, and leaves out those that lack an arm. It needs
    /// no propensity model. A number with over 10 values is cut into bins of equal size, unless the formula cuts it.
    /// </summary>
    /// <param name="formula">The covariates, such as "cut(age, c(0, 40, 65, 120)) + sex".</param>
    public static CoarsenedExactAdjustment CoarsenedExact(string formula) => new(Formula.Parse(formula));

    /// <summary>
    /// Weights that were made elsewhere. Every variance takes them as fixed. They multiply any survey weight, and the
    /// study's estimand only names the population that they stand for.
    /// </summary>
    /// <param name="column">The weights, of zero or more.</param>
    public static KnownWeightsAdjustment KnownWeights(string column) => new(Require.Column(column));

    /// <summary>
    /// Matches on every propensity and prognostic score at once, with replacement (Yang and Zhang 2022). The estimate
    /// holds if any one of the models is right.
    /// </summary>
    /// <inheritdoc cref="NearestNeighbor(int)"/>
    public static DoubleScoreAdjustment DoubleScore(int matches) => new(matches);

    /// <summary>Matches on the prognostic scores alone, with replacement.</summary>
    /// <inheritdoc cref="NearestNeighbor(int)"/>
    public static PrognosticScoreAdjustment PrognosticScore(int matches) => new(matches);

    /// <summary>
    /// Compares the arms within strata of the propensity score that hold equal shares of the target population.
    /// </summary>
    /// <param name="strata">
    /// The number of strata. Confounding within them remains, so use as many as the data allows.
    /// </param>
    public static StratificationAdjustment Stratification(int strata) => new(strata);

    /// <summary>Inverse probability of treatment weighting, with the weights normalized in each arm.</summary>
    public static WeightingAdjustment Weighting() => new();

    /// <summary>Weighting augmented by a prognostic model (AIPW). It holds if either model is right.</summary>
    public static AugmentedWeightingAdjustment AugmentedWeighting() => new();

    /// <summary>Empirical-likelihood weights that balance every model's fitted values (Han and Wang 2013).</summary>
    public static MultiplyRobustWeightingAdjustment MultiplyRobustWeighting() => new();

    /// <summary>
    /// Least squares of the outcome on treatment and the propensity score; for the ATE, with inverse probability
    /// weights. For the ATT it is exact only when the effect is constant or treatment is rare.
    /// </summary>
    public static ScoreRegressionAdjustment ScoreRegression() => new();

    /// <summary>
    /// Regresses the outcome on treatment and covariates. For a mean, each arm's predictions are averaged over the
    /// target population (standardization). A restricted mean gets Tian's censoring-weighted regression, and a hazard
    /// ratio a Cox model, whose result is conditional.
    /// </summary>
    /// <param name="formula">
    /// The covariates, as the right-hand side of an R formula. For a mean it may have interactions with the treatment,
    /// such as "age + sex + treat:age" or "treat * (age + sex)". The treatment itself is always in the model.
    /// </param>
    public static OutcomeRegressionAdjustment OutcomeRegression(string formula) => new(Formula.Parse(formula));

    /// <summary>The adjustment and its options in words.</summary>
    public sealed override string ToString() => string.Join(", ", Describe().OfType<string>());

    /// <summary>For advice, the option that would leave out rows without counterparts; null if set, or none.</summary>
    internal virtual string? UnsetRestriction => null;

    /// <summary>Whether rows with extreme scores are left out.</summary>
    internal virtual bool Trims => false;

    /// <summary>The columns that it reads besides its formula's, which must have a value in every row.</summary>
    internal virtual IEnumerable<string> ValueColumns => CovariateCalipers.Select(caliper => caliper.Column);

    /// <summary>The step that makes the weights of the full sample, from the scores that have been fitted.</summary>
    internal abstract Weigher CreateWeigher(SampleWeights sample, ScoreSet scores);

    /// <summary>The variables on which this arm's rows are chosen as donors, in the scores' live arrays.</summary>
    internal virtual double[][] MatchingVariables(Cohort cohort, ScoreSet scores, int arm) => [];

    /// <summary>The <see cref="Covariates"/>, without any terms that have the treatment in them.</summary>
    internal virtual Formula? CovariatesBeside(string treatment) => Covariates;

    /// <summary>Checks what the adjustment asks of a study, beyond what its traits say.</summary>
    /// <exception cref="InvalidOperationException">The settings do not go together.</exception>
    internal virtual void Validate(StudySettings settings)
    {
    }

    /// <summary>Checks that the study's models suit an effect's outcome.</summary>
    /// <exception cref="InvalidOperationException">They do not.</exception>
    internal virtual void ValidateOutcome(StudySettings settings, string[] responses, bool isSurvival)
    {
    }

    /// <summary>False for a model that the effect fits itself, to both arms at once.</summary>
    internal virtual bool FitsInEachArm(PrognosticModel model) => true;

    /// <summary>The name, then a phrase for each option; null for one that is not in use.</summary>
    private protected abstract IEnumerable<string?> Describe();

    private protected string? DescribeExact() =>
        ExactColumns.Length == 0 ? null : $"exact on {string.Join(" and ", ExactColumns)}";

    private protected T With<T>(Action<T> change)
        where T : Adjustment
    {
        var copy = (T)MemberwiseClone();
        change(copy);
        return copy;
    }
}
