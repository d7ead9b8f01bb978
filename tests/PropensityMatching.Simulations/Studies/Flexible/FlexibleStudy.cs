namespace PropensityMatching.Simulations;

/// <summary>Learned models where many weak confounders act alike, so that shrinking them leaves a bias.</summary>
internal sealed class FlexibleStudy : CoverageStudy
{
    private const double Effect = 0.5;

    public override string Name => "flexible";

    protected override string Title => "Many weak confounders";

    protected override string Description => """
        L is b times the sum of p independent N(0, 1) covariates, logit e = L − 0.5, and Y = L + W/2 + N(0, 1). Of the
        300 codes, 50 are each in 10% of rows and add 0.25 to L, which is centred, and logit e = L − 0.7; the rest are
        in 2%. The fit is augmented weighting for the ATE, with both models of the kind named.
        """;

    public override IEnumerable<Scenario> Scenarios() =>
    [
        Normal(rows: 500, columns: 25, slope: 0.15, samples: 600),
        Normal(rows: 2000, columns: 25, slope: 0.15, samples: 300),
        Normal(rows: 200, columns: 8, slope: 0.25, samples: 1000),
        new("1500 rows; 300 codes", DrawCodes, [Lasso("dx", samples: 300)]),
    ];

    private static Scenario Normal(int rows, int columns, double slope, int samples)
    {
        string[] names = Rows.Numbered("x", columns);
        string formula = string.Join(" + ", names);
        double[] DrawRow(Draws draws)
        {
            double[] covariates = new double[columns];
            draws.FillNormal(covariates);
            return [.. covariates, .. TreatmentAndOutcome(slope * covariates.Sum(), intercept: -0.5, draws)];
        }

        return new Scenario(
            $"{rows} rows; p = {columns}; b = {slope}",
            draws => Rows.ToData(
                [.. names, Scenario.Treatment, "y"], Enumerable.Range(0, rows).Select(_ => DrawRow(draws))),
            [
                Fit("regressions", PropensityModel.Logistic(formula), PrognosticModel.Linear("y", formula), samples),
                Fit("Flexible", PropensityModel.Flexible(formula), PrognosticModel.Flexible("y", formula), samples),
                Lasso(formula, samples),
            ]);
    }

    private static StudyData DrawCodes(Draws draws)
    {
        const int Confounders = 50;
        List<double[]> patients = [];
        List<double[]> claims = [];
        for (int id = 0; id < 1500; id++)
        {
            int[] codes =
                [.. Enumerable.Range(0, 300).Where(code => draws.Uniform() < (code < Confounders ? 0.1 : 0.02))];
            double index = 0.25 * (codes.Count(code => code < Confounders) - (0.1 * Confounders));
            patients.Add([id, .. TreatmentAndOutcome(index, intercept: -0.7, draws)]);
            claims.AddRange(codes.Select(code => new double[] { id, code }));
        }

        return Rows.ToData(["id", Scenario.Treatment, "y"], patients)
            .WithCodes("dx", Rows.ToData(["id", "code"], claims), key: "id", code: "code");
    }

    private static double[] TreatmentAndOutcome(double index, double intercept, Draws draws)
    {
        double treated = draws.Bernoulli(Population.Expit(index + intercept));
        return [treated, index + (Effect * treated) + draws.Normal()];
    }

    private static Method Lasso(string formula, int samples) =>
        Fit("Lasso", PropensityModel.Lasso(formula), PrognosticModel.Lasso("y", formula), samples);

    private static Method Fit(string name, PropensityModel propensity, PrognosticModel prognostic, int samples) =>
        new(name, samples, Effect, (study, data) =>
        {
            MeanDifferenceResult result = study.WithPropensity(propensity).WithPrognostic(prognostic)
                .WithAdjustment(Adjustment.AugmentedWeighting())
                .MeanDifference("y")
                .Fit(data);
            return Finding.Of(result.Difference, result.Warnings);
        });
}
