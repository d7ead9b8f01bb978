using MathNet.Numerics.Distributions;

namespace PropensityMatching.Simulations;

/// <summary>Augmented survival when only one of its two sides is right.</summary>
internal sealed class DropOutStudy : CoverageStudy
{
    private const int Samples = 1000;
    private const double Horizon = 2;

    public override string Name => "drop-out";

    protected override string Title => "Doubly robust survival under drop-out";

    protected override string Description => """
        There are 4,000 rows with normal x and z, and the logit of the score is x/2. The event's hazard is 0.15 exp(x).
        Drop-out has the hazard 0.4 exp(bx) in the treated and 0.1 in controls, and follow-up ends at 3. In the second
        design treatment multiplies the event's hazard by 0.7, and another cause competes with the hazard 0.1 exp(x/2).
        A wrong model has z in place of x, and wrong weights have no model of censoring either. Effects are differences
        at 2, with true values by numerical integration.
        """;

    public override IEnumerable<Scenario> Scenarios() =>
    [
        Of("no effect; b = 1", slope: 1, ratio: 1, competing: 0),
        Of("competing events; b = 0.5", slope: 0.5, ratio: 0.7, competing: 0.1),
    ];

    private static Scenario Of(string name, double slope, double ratio, double competing)
    {
        FollowUp plain = FollowUp.Of("time", "status");
        FollowUp followUp = competing > 0 ? plain.WithCompetingEvents(2) : plain;
        double risk = Incidence(ratio, competing, Horizon) - Incidence(1, competing, Horizon);
        double timeLost = Enumerable.Range(0, 200)
            .Select(step => (step + 0.5) * Horizon / 200)
            .Average(time => Horizon * (Incidence(ratio, competing, time) - Incidence(1, competing, time)));

        IEnumerable<Method> With(string right, string score, string outcome, FollowUp analysed)
        {
            Study Augmented(Study study) => study.WithPropensity(score)
                .WithPrognostic(PrognosticModel.Cox(followUp, outcome))
                .WithAdjustment(Adjustment.AugmentedWeighting());
            return
            [
                .. Method.Of(
                    Samples,
                    (study, data) => Augmented(study).Risk(analysed, Horizon).Fit(data),
                    ($"{right}; risk", risk, result => result.Differences[0])),
                .. Method.Of(
                    Samples,
                    (study, data) => Augmented(study).RestrictedMean(analysed, Horizon).Fit(data),
                    ($"{right}; restricted mean", timeLost, result => result.Difference)),
                .. competing > 0 ? [] : Method.Of(
                    Samples,
                    (study, data) => Augmented(study).HazardRatio(analysed).Fit(data),
                    ($"{right}; log hazard ratio", 0, result => result.LogHazardRatio)),
            ];
        }

        return new Scenario(
            name,
            draws => Draw(draws, slope, ratio, competing),
            [
                .. With("outcome model right", score: "z", outcome: "x", followUp),
                .. With("weights right", score: "x", outcome: "z", followUp.WithCensoring("x")),
            ]);
    }

    private static double Incidence(double ratio, double competing, double time) =>
        Enumerable.Range(-120, 241).Select(step => step / 20.0).Sum(x =>
        {
            double ofEvent = 0.15 * ratio * Math.Exp(x);
            double ofAny = ofEvent + (competing * Math.Exp(x / 2));
            return Normal.PDF(0, 1, x) / 20 * ofEvent / ofAny * (1 - Math.Exp(-ofAny * time));
        });

    private static StudyData Draw(Draws draws, double slope, double ratio, double competing)
    {
        double[] Row()
        {
            double x = draws.Normal();
            double treated = draws.Bernoulli(Population.Expit(x / 2));
            double[] times =
            [
                Math.Min(3, draws.Exponential() / (treated == 1 ? 0.4 * Math.Exp(slope * x) : 0.1)),
                draws.Exponential() / (0.15 * Math.Pow(ratio, treated) * Math.Exp(x)),
                draws.Exponential() / (competing * Math.Exp(x / 2)),
            ];
            return [x, draws.Normal(), treated, times.Min(), Array.IndexOf(times, times.Min())];
        }

        string[] columns = ["x", "z", Scenario.Treatment, "time", "status"];
        return Rows.ToData(columns, Enumerable.Range(0, 4000).Select(_ => Row()));
    }
}
