namespace PropensityMatching.Simulations;

/// <summary>What is known of a person at the start of a period, before its treatment.</summary>
internal readonly record struct PersonState(double Male, double Age, double Frailty, double Response)
{
    public int Period { get; init; }

    public double Marker { get; init; }

    public double Flare { get; init; }

    /// <summary>The treatment of the period before.</summary>
    public double WasTreated { get; init; }
}

/// <summary>
/// A drawn law of people in whom treatment changes the covariates that decide later treatment and risk.
/// </summary>
internal sealed class TrialDesign
{
    public const string Covariates = "male + age + flare + marker";

    public const string Description = """
        Each seed draws a design. It has 600 to 6,000 people, and a horizon of 3 to 8 periods. People are eligible in as
        many first periods, until they are treated. A marker and a flare raise the chances of treatment, of the event
        and of loss, and treatment lowers both in later periods. In a period, 5% to 25% of the untreated start, 1% to 6%
        have the event, and in two designs of three 2% to 12% of the treated stop. A quarter of the designs have 25 to
        100 clusters, which differ in risk and in the treatment's effect, and a quarter have a competing event.
        """;

    private readonly double[] _starting;
    private readonly double[] _staying;
    private readonly double[] _event;
    private readonly double[] _loss;
    private readonly double _effect;
    private readonly double _effectOnMarker;
    private readonly double _effectOnFlare;

    public TrialDesign(Draws draws)
    {
        double Between(double low, double high) => low + ((high - low) * draws.Uniform());
        double[] Model(double chance, double strength) =>
        [
            Math.Log(chance / (1 - chance)), Between(-0.4, 0.4), Between(-0.4, 0.4),
            strength * Between(0.2, 0.8), strength * Between(0.2, 0.7),
        ];

        PersonCount = (int)draws.LogUniform(600, 6000);
        Horizon = 3 + draws.Below(6);
        IsSequential = draws.Uniform() < 0.5;
        Estimand = draws.Uniform() < 0.3 ? Estimand.Att : Estimand.Ate;
        ClusterCount = draws.Uniform() < 0.25 ? (int)draws.LogUniform(25, 100) : 0;
        Competes = draws.Uniform() < 0.25;
        Stops = draws.Uniform() < 2.0 / 3;
        Loses = draws.Uniform() < 2.0 / 3;
        StartingChance = draws.LogUniform(0.05, 0.25);
        EventChance = draws.LogUniform(0.01, 0.06);
        Grace = 2 + draws.Below(2);
        Threshold = Math.Round(Between(0, 1.2), 1);
        _starting = Model(StartingChance, 1);
        _staying = Model(1 - draws.LogUniform(0.02, 0.12), 0.5);
        _event = Model(EventChance, 1);
        _loss = Model(draws.LogUniform(0.005, 0.04), 1);
        _effect = Between(-0.7, 0.3);
        _effectOnMarker = Between(-0.6, -0.1);
        _effectOnFlare = Between(-1.2, -0.2);
    }

    public int PersonCount { get; }

    public int Horizon { get; }

    public bool IsSequential { get; }

    public Estimand Estimand { get; }

    /// <summary>Zero without clusters.</summary>
    public int ClusterCount { get; }

    public bool Competes { get; }

    public bool Stops { get; }

    public bool Loses { get; }

    public double StartingChance { get; }

    public double EventChance { get; }

    public int Grace { get; }

    public double Threshold { get; }

    public string[] Slices =>
    [
        PersonCount < 1500 ? "people: under 1500" : "people: 1500 or more",
        Horizon <= 5 ? "horizon: 3 to 5" : "horizon: 6 to 8",
        IsSequential ? "trials: sequential" : "trials: one a person",
        $"estimand: {Estimand.ToString().ToUpperInvariant()}",
        ClusterCount > 0 ? "units: clusters" : "units: persons",
        Competes ? "competing event: yes" : "competing event: no",
        Stops ? "stopping: some" : "stopping: none",
        Loses ? "loss: some" : "loss: none",
        StartingChance < 0.1 ? "starting: under 10%" : "starting: 10% or more",
        EventChance < 0.025 ? "events: under 2.5%" : "events: 2.5% or more",
    ];

    public (double Frailty, double Response) DrawCluster(Draws draws) =>
        ClusterCount > 0 ? (0.4 * draws.Normal(), 0.3 * draws.Normal()) : (0, 0);

    public static PersonState DrawPerson(Draws draws, (double Frailty, double Response) cluster) =>
        new(draws.Bernoulli(0.5), draws.Normal(), cluster.Frailty, cluster.Response)
        {
            Marker = draws.Normal(),
            Flare = draws.Bernoulli(0.5),
        };

    public PersonState Next(in PersonState state, double treated, double normal, double uniform) => state with
    {
        Period = state.Period + 1,
        Marker = (0.6 * state.Marker) + (_effectOnMarker * treated) + (0.8 * normal),
        Flare = uniform < Population.Expit(_effectOnFlare * treated) ? 1 : 0,
        WasTreated = treated,
    };

    public double ChanceOfTreatment(in PersonState state) =>
        state.WasTreated == 0 ? Chance(_starting, state) : Stops ? Chance(_staying, state) : 1;

    public double ChanceOfEvent(in PersonState state, double treated) =>
        Chance(_event, state, state.Frailty + ((_effect + state.Response) * treated));

    /// <summary>Among those without the event.</summary>
    public double ChanceOfCompeting(in PersonState state) =>
        Competes ? Population.Expit(-3.8 + (0.4 * state.Marker)) : 0;

    public double ChanceOfLoss(in PersonState state) => Loses ? Chance(_loss, state) : 0;

    private static double Chance(double[] model, in PersonState state, double offset = 0) =>
        Population.Expit(offset + model[0] + (model[1] * (state.Male - 0.5)) + (model[2] * state.Age)
            + (model[3] * (state.Flare - 0.5)) + (model[4] * state.Marker));
}
