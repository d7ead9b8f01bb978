namespace PropensityMatching.Simulations;

/// <summary>A drawn design with three to six unequal arms, its one sample, and each arm's true mean.</summary>
internal sealed class ArmsSample
{
    private const int FewestRowsInArm = 40;
    private const int PopulationRows = 20_000;

    private readonly DrawnDesign _design;
    private readonly Population _population;
    private readonly Draws _draws;

    // For each arm: its log share, its slopes on the two-arm score and on two covariates, and its effect's size.
    private readonly (double Share, double[] Slopes, double Effect)[] _arms;
    private readonly (Person Person, double[] Chances)[] _people;
    private double[][]? _expected;

    public ArmsSample(DrawnSample drawn)
    {
        _design = drawn.Design;
        _draws = new Draws("drawn arms", drawn.Seed);
        _population = new Population(_design with { TreatedShare = 0.5 }, _draws);
        int count = 3 + _draws.Below(4);
        double Slope(double size) => size * ((2 * _draws.Uniform()) - 1);
        _arms =
        [
            .. Enumerable.Range(0, count).Select(arm => (
                Math.Log(_draws.LogUniform(1, 4)),
                (double[])[Slope(0.7), Slope(0.25 * _design.LogitSpread), Slope(0.25 * _design.LogitSpread)],
                arm == 0 ? 0 : Slope(1.5))),
        ];

        double[] covariates = new double[_design.CovariateCount];
        _people =
        [
            .. Enumerable.Range(0, Math.Max(PopulationRows, 6 * _design.RowCount))
                .Select(_ => PersonOf(_population.Mechanism.DrawRow(_draws, ClusterShift.Draw(_draws), covariates))),
        ];
        double smallest = Enumerable.Range(0, count).Min(arm => _people.Average(one => one.Chances[arm]));
        Data = Draw(Math.Max(_design.RowCount, (int)(Math.Max(FewestRowsInArm, 4 * covariates.Length) / smallest)));
    }

    /// <summary>The covariates, the arm from 0, y, time, status, weight, cluster and stratum.</summary>
    public StudyData Data { get; }

    /// <summary>Each arm's mean of y, in a population that is weighted by a function of the chances.</summary>
    public double[] Means(Func<double[], double> tilt)
    {
        double[] weights = Array.ConvertAll(_people, one => tilt(one.Chances));
        _expected ??= [.. _arms.Select((_, arm) => Array.ConvertAll(_people, one => ExpectedOutcome(one.Person, arm)))];
        return Array.ConvertAll(_expected, outcomes => Rows.Dot(weights, outcomes) / weights.Sum());
    }

    private Person InArm(Person person, int arm) => person with { Effect = person.Effect * _arms[arm].Effect };

    private double ExpectedOutcome(Person person, int arm) => _design.Outcome == OutcomeKind.Binary
        ? _population.Risk(InArm(person, arm), 1)
        : Population.Mean(InArm(person, arm), 1);

    private (Person Person, double[] Chances) PersonOf(Indexes row)
    {
        Person person = _population.PersonOf(row);
        double[] features = [Math.Log(person.Propensity / (1 - person.Propensity)), row.First, row.Second];
        double[] odds = Array.ConvertAll(_arms, arm => Math.Exp(arm.Share + Rows.Dot(arm.Slopes, features)));
        double total = odds.Sum();
        return (person, Array.ConvertAll(odds, own => own / total));
    }

    private StudyData Draw(int rowCount)
    {
        int clusterCount = _design.Sampling == SamplingKind.Rows ? rowCount : _design.ClusterCount;
        ClusterShift[] clusters = [.. Enumerable.Range(0, clusterCount).Select(_ => ClusterShift.Draw(_draws))];
        List<double[]> rows = [];
        for (int offered = 0; rows.Count < rowCount; offered++)
        {
            int cluster = offered % clusterCount;
            double[] covariates = new double[_design.CovariateCount];
            Indexes indexes = _population.Mechanism.DrawRow(_draws, clusters[cluster], covariates);
            double selection = _design.HasWeights ? 0.2 + (0.8 * Population.Expit(indexes.First)) : 1;
            if (_draws.Uniform() < selection)
            {
                (Person person, double[] chances) = PersonOf(indexes);
                int arm = _draws.Pick([.. chances.Select((chance, own) => (chance, own))]);
                double failure = _draws.Exponential() / _population.Hazard(InArm(person, arm), 1);
                double censoring = Math.Min(DrawnRows.LastTime, DrawnRows.LatestCensoring * _draws.Uniform());
                rows.Add(
                [
                    .. covariates, arm, Outcome(ExpectedOutcome(person, arm)), Math.Min(failure, censoring),
                    failure <= censoring ? 1 : 0, 1 / selection, cluster, cluster / 2,
                ]);
            }
        }

        string[] columns = [Scenario.Treatment, "y", "time", "status", "weight", "cluster", "stratum"];
        return Rows.ToData([.. Rows.Numbered("x", _design.CovariateCount), .. columns], rows);
    }

    private double Outcome(double mean) => _design.Outcome switch
    {
        OutcomeKind.Binary => _draws.Bernoulli(mean),
        OutcomeKind.Skewed => mean + Math.Exp(0.7 * _draws.Normal()) - Math.Exp(0.245),
        _ => mean + _draws.Normal(),
    };
}
