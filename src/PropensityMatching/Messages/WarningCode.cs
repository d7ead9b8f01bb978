using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The kinds of <see cref="StudyWarning"/>. Later releases may add to them.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<WarningCode>))]
public enum WarningCode
{
    /// <summary>Rows with missing values or a survey weight of zero were left out.</summary>
    RowsDropped,

    /// <summary>Constant, duplicated or collinear columns were left out of a model.</summary>
    ColumnsDropped,

    /// <summary>A model predicts some rows perfectly, as when a level occurs in one arm only.</summary>
    PartialSeparation,

    /// <summary>
    /// A stated model has no part in this adjustment, except to list covariates for the balance table.
    /// </summary>
    UnusedModel,

    /// <summary>Unmatched or trimmed rows were left out, so the effect is that of the rows that remain.</summary>
    EstimandChanged,

    /// <summary>A score stratum lacks an arm, and was left out.</summary>
    StratumLacksArm,

    /// <summary>Pair matching used nearly every donor, so it could adjust little.</summary>
    FewSpareDonors,

    /// <summary>A standardized difference is above 0.1 after adjustment.</summary>
    PoorBalance,

    /// <summary>Many rows have scores beyond the range of the arm that must stand in for them.</summary>
    PoorOverlap,

    /// <summary>A few rows carry much of an arm's weight.</summary>
    ConcentratedWeights,

    /// <summary>A survey stratum has one cluster, and the design's policy was applied.</summary>
    SingleCluster,

    /// <summary>The adjustment leaves a bias that the interval does not allow for.</summary>
    ResidualBias,

    /// <summary>The variance method is known to be unreliable for this adjustment or this data.</summary>
    DoubtfulVariance,

    /// <summary>Some replicates could not be fitted.</summary>
    FailedReplicates,

    /// <summary>The hazard ratio changes over time.</summary>
    NonProportionalHazards,

    /// <summary>A quantile falls on a value that many rows share, where intervals are unreliable.</summary>
    TiedOutcomes,

    /// <summary>
    /// An arm has too few rows, clusters or events, or too few rows beyond a quantile, for a reliable interval.
    /// </summary>
    FewObservations,

    /// <summary>An arm's risk or restricted mean lies outside its possible range.</summary>
    ImpossibleValue,

    /// <summary>The imputation did not use a column that the analysis does.</summary>
    ImputationOmitsColumn,

    /// <summary>A level of a subgroup analysis could not be fitted, and is left out of the test.</summary>
    SubgroupNotFitted,

    /// <summary>The levels of a subgroup analysis could not be compared.</summary>
    NoInteractionTest,

    /// <summary>With delayed entry, an early risk set is empty or tiny, which distorts every later risk.</summary>
    ThinRiskSet,

    /// <summary>Censoring depends on covariates that also predict the event.</summary>
    InformativeCensoring,

    /// <summary>So many events share a time that Breslow's and Efron's rules give different hazard ratios.</summary>
    TiedTimes,

    /// <summary>An arm's curve does not reach the quantile of survival time that was asked for.</summary>
    QuantileNotReached,

    /// <summary>A value such as 999 may stand for missing, or a file's last row may be a summary.</summary>
    SuspectValues,

    /// <summary>Levels of a column differ only in case or spacing.</summary>
    LookAlikeLevels,

    /// <summary>Given propensity scores look like the probability of being a control.</summary>
    ReversedScores,

    /// <summary>One of many outcomes could not be fitted, or a negative control could not be used.</summary>
    OutcomeNotFitted,

    /// <summary>An empirical null rests on fewer than twenty negative controls.</summary>
    FewNegativeControls,
    /// <summary>
    /// Rows that are taken as persons look like copies, stacked imputations or pieces of a follow-up.
    /// </summary>
    RepeatedRows,

    /// <summary>One arm lacks the first events, as when people join it only after time zero.</summary>
    ImmortalTime,

    /// <summary>The imputed values, or the way they were made, do not suit the data or the analysis.</summary>
    DoubtfulImputation,

    /// <summary>The gaps that were imputed follow the treatment or the outcome.</summary>
    SelectiveGaps,

    /// <summary>One completed data set was analysed by itself, as if its imputed values were known.</summary>
    SingleImputation,
}
