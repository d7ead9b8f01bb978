namespace PropensityMatching;

/// <summary>
/// How a survey was sampled. It is carried through the scores, the balance table, the effect and the variance. It is
/// immutable and safe to share between threads. Every method throws <see cref="ArgumentException"/> for a blank name
/// or a value out of range, and <see cref="InvalidOperationException"/> if replicate weights meet clusters or strata.
/// </summary>
public sealed partial class SurveyDesign
{
    private ShippedReplicates? _replicates;

    private SurveyDesign(string? weight) => Weight = weight;

    internal string? Weight { get; }

    internal string? Clusters { get; private set; }

    internal string? Strata { get; private set; }

    internal string? PopulationSizes { get; private set; }

    internal SingleClusterPolicy SingleClusters { get; private set; }

    internal SurveyWeightUse WeightUse { get; private set; }

    internal (string Column, double Scale)[] ReplicateWeights => _replicates?.Weights ?? [];

    internal bool ReplicatesAreJackknife => _replicates is { AreJackknife: true };

    internal int? DegreesOfFreedom { get; private set; }

    /// <summary>The columns that place a row in the design.</summary>
    internal string[] StructureColumns => [.. new[] { Strata, Clusters, PopulationSizes }.OfType<string>()];

    /// <summary>A survey with sampling weights. Without clusters, each row is a sampling unit.</summary>
    /// <param name="weight">The column of weights, none of them negative. A blank one is a missing value.</param>
    public static SurveyDesign Of(string weight) => new(Require.Column(weight));

    /// <summary>A sample whose rows weigh the same, such as a cohort of patients clustered in hospitals.</summary>
    public static SurveyDesign EqualWeights() => new(null);

    /// <summary>States the primary sampling units. Their ids are nested in strata, so strata may reuse them.</summary>
    public SurveyDesign WithClusters(string column) => With(design => design.Clusters = Require.Column(column));

    /// <summary>States the sampling strata.</summary>
    public SurveyDesign WithStrata(string column) => With(design => design.Strata = Require.Column(column));

    /// <summary>
    /// States how many clusters each stratum has in the population, for the finite-population correction. The
    /// correction ignores sampling within clusters, so it understates the variance of a multistage sample.
    /// </summary>
    public SurveyDesign WithPopulationSizes(string column) =>
        With(design => design.PopulationSizes = Require.Column(column));

    /// <summary>States what to do about a stratum with one cluster. The default refuses it.</summary>
    public SurveyDesign WithSingleClusterPolicy(SingleClusterPolicy policy) =>
        With(design => design.SingleClusters = Require.Defined(policy));

    /// <summary>States the weight's part in the propensity model. By default it weights the model.</summary>
    public SurveyDesign WithWeightInScore(SurveyWeightUse use) =>
        With(design => design.WeightUse = Require.Defined(use));

    /// <summary>States the degrees of freedom, in place of clusters minus strata, or replicates minus one.</summary>
    public SurveyDesign WithDegreesOfFreedom(int degrees) =>
        With(design => design.DegreesOfFreedom = Require.Between(degrees, 1, int.MaxValue));

    /// <summary>States jackknife weights that share one multiplier.</summary>
    /// <param name="columns">The columns of replicate weights, each a complete weight and not a factor.</param>
    /// <param name="multiplier">The factor on each squared deviation: (R − 1) / R for JK1, 1 for JK2.</param>
    public SurveyDesign WithJackknifeWeights(IEnumerable<string> columns, double multiplier) =>
        With(ShippedReplicates.Jackknife(columns, multiplier));

    /// <summary>States jackknife weights with a multiplier each, such as (n − 1) / n of the stratum for JKn.</summary>
    /// <param name="columns">The columns of replicate weights, each a complete weight and not a factor.</param>
    /// <param name="multipliers">The factor on each replicate's squared deviation.</param>
    public SurveyDesign WithJackknifeWeights(IEnumerable<string> columns, IEnumerable<double> multipliers) =>
        With(ShippedReplicates.Jackknife(columns, multipliers));

    /// <summary>States the weights of balanced repeated replication.</summary>
    /// <param name="columns">The columns of replicate weights, each a complete weight and not a factor.</param>
    public SurveyDesign WithBrrWeights(IEnumerable<string> columns) => WithBrrWeights(columns, fay: 0);

    /// <summary>States the weights of Fay's balanced repeated replication.</summary>
    /// <param name="columns">The columns of replicate weights, each a complete weight and not a factor.</param>
    /// <param name="fay">Fay's coefficient, from 0 to below 1; 0.5 also serves successive-difference weights.</param>
    public SurveyDesign WithBrrWeights(IEnumerable<string> columns, double fay) =>
        With(ShippedReplicates.Brr(columns, fay));

    /// <summary>States bootstrap weights. Each squared deviation counts 1 / (R − 1).</summary>
    /// <param name="columns">The columns of replicate weights, each a complete weight and not a factor.</param>
    public SurveyDesign WithBootstrapWeights(IEnumerable<string> columns) =>
        With(ShippedReplicates.Bootstrap(columns));

    /// <summary>States bootstrap weights with a scale of their own, such as mean-bootstrap weights.</summary>
    /// <param name="columns">The columns of replicate weights, each a complete weight and not a factor.</param>
    /// <param name="multiplier">
    /// The factor on each squared deviation. For R weights that each average C draws it is C / R or C / (R − 1), as
    /// the survey's guide says.
    /// </param>
    public SurveyDesign WithBootstrapWeights(IEnumerable<string> columns, double multiplier) =>
        With(ShippedReplicates.Bootstrap(columns, multiplier));

    /// <summary>The design in words.</summary>
    public override string ToString() =>
        string.Join(
            ", ",
            new[]
            {
                Weight is null ? "equal weights" : $"weights {Weight}",
                Strata is null ? null : $"strata {Strata}",
                Clusters is null ? null : $"clusters {Clusters}",
                PopulationSizes is null ? null : $"population sizes {PopulationSizes}",
                _replicates?.ToString(),
                DegreesOfFreedom is int degrees ? $"{Phrases.Count(degrees)} degrees of freedom" : null,
                SingleClusters == SingleClusterPolicy.Refuse ? null : $"single clusters: {SingleClusters}",
                WeightUse switch
                {
                    SurveyWeightUse.Ignore => "unweighted score model",
                    SurveyWeightUse.Covariate => "weight as a covariate of the score model",
                    _ => null,
                },
            }.OfType<string>());

    internal double[]? ReadWeights(StudyData data) => Weight is null ? null : SurveyWeights.Read(data, Weight);

    /// <summary>The same design with persons as its units, unless clusters or replicates already hold them.</summary>
    internal SurveyDesign Over(string persons) =>
        Clusters is null && _replicates is null ? WithClusters(persons) : this;

    private SurveyDesign With(ShippedReplicates replicates) => With(design => design._replicates = replicates);

    private SurveyDesign With(Action<SurveyDesign> change)
    {
        var copy = (SurveyDesign)MemberwiseClone();
        change(copy);
        bool hasStructure =
            (copy.Clusters ?? copy.Strata ?? copy.PopulationSizes) is not null
            || copy.SingleClusters != SingleClusterPolicy.Refuse;
        return hasStructure && copy.ReplicateWeights.Length > 0
            ? throw new InvalidOperationException(
                "Replicate weights stand in for clusters, strata and population sizes. State one or the other.")
            : copy;
    }
}
