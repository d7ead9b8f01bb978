namespace PropensityMatching.Simulations;

/// <summary>The factors of one design, each drawn at random.</summary>
internal sealed record DrawnDesign
{
    public const string Description = """
        Each design is drawn at random, and gives one sample. A range is log-uniform, and the levels of a factor are
        equally likely unless their chances are given.

        | Factor | Levels |
        |---|---|
        | Rows | 150–400 (30%), 400–1,000 (38%), 1,000–3,000 (26%), 3,000–8,000 (5%), 8,000–20,000 (1%) |
        | Covariates | 3–8 (45%), 9–25 (35%), 26–100 (20%); at most a fifth of the rows |
        | Their kind | Normal (35%), mixed (35%), lognormal (15%), rare 0/1 codes (15%) |
        | Their correlation | 0, or 0.1–0.5 |
        | Confounding | In three covariates, falling as 1/j, or equal in all |
        | Alignment | The two models' coefficients correlate by 0, 0.6 or 1 |
        | Form | Linear (55%); curved outcome, score or both (10%, 10%, 15%); logarithms (10%) |
        | Share treated | 30–65% (50%), 12–30% (35%), 4–12% (15%); at least 30 rows are expected |
        | Overlap | The logit of the score has an SD of 0.3–0.8 (45%), 0.8–1.3 (40%) or 1.3–1.8 (15%) |
        | Prognosis | The covariates' part of the outcome has an SD of 0.4–1.5, and the noise of 1 |
        | Outcome | Normal (45%), skewed (20%) or 0/1 (35%); always a count and a censored time too |
        | Risk in controls | 20–50% (50%), 5–20% (35%), 1–5% (15%); at least 12 events are expected |
        | Effect | None (25%), constant (35%), or varying with a covariate and the score (40%) |
        | Estimand | ATE or ATT |
        | Sampling | Rows (64%), 16–100 clusters (14%), a survey of them (14%), one on the outcome too (8%) |

        A curve is a product and two of a square, a step, a hinge and a sine, with 15–50% of the index's variance.
        True effects are the mean potential outcomes of a population six times the sample's size, and at least 6,000,
        without the library.
        """;

    private const int FewestTreated = 30;
    private const int FewestEvents = 12;

    public required int RowCount { get; init; }

    public required int CovariateCount { get; init; }

    public required CovariateKind Covariates { get; init; }

    public required double Correlation { get; init; }

    public required Confounding Confounding { get; init; }

    /// <summary>The correlation of the outcome's coefficients with the score's.</summary>
    public required double Alignment { get; init; }

    public required Form Form { get; init; }

    public required double TreatedShare { get; init; }

    /// <summary>The standard deviation of the true score's logit.</summary>
    public required double LogitSpread { get; init; }

    /// <summary>The standard deviation of the covariates' part of the outcome.</summary>
    public required double PrognosisSpread { get; init; }

    public required OutcomeKind Outcome { get; init; }

    /// <summary>Untreated, about the risk of the 0/1 outcome and of the event by the horizon.</summary>
    public required double Risk { get; init; }

    public required EffectKind Effect { get; init; }

    public required Estimand Estimand { get; init; }

    public required SamplingKind Sampling { get; init; }

    /// <summary>Even, since a survey's strata have two each. It counts for nothing where rows are sampled.</summary>
    public required int ClusterCount { get; init; }

    public bool ScoreIsLinear => Form is Form.Linear or Form.CurvedOutcome;

    /// <summary>Whether main effects are right within each arm.</summary>
    public bool OutcomeIsLinear => Form is Form.Linear or Form.CurvedScore;

    public bool HasWeights => Sampling is SamplingKind.Survey or SamplingKind.SurveyOnOutcome;

    /// <summary>Its level of each factor, in words.</summary>
    public string[] Slices =>
    [
        $"rows {Band(RowCount, 400, 1000, 3000)}",
        $"covariates {Band(CovariateCount, 9, 26)}",
        $"smaller arm's rows for each covariate {Band(SmallerArm / CovariateCount, 4, 10, 30)}",
        $"kind {Covariates}",
        $"correlation {(Correlation > 0 ? "some" : "none")}",
        $"confounding {Confounding}",
        $"alignment {Alignment}",
        $"form {Form}",
        $"percent treated {Band(100 * TreatedShare, 12, 30)}",
        $"SD of the logit {Band(LogitSpread, 0.8, 1.3)}",
        $"outcome {Outcome}",
        $"percent risk {Band(100 * Risk, 5, 20)}",
        $"effect {Effect}",
        $"estimand {Estimand}",
        $"sampling {Sampling}",
    ];

    private double SmallerArm => RowCount * Math.Min(TreatedShare, 1 - TreatedShare);

    public static DrawnDesign Draw(Draws draws)
    {
        double Within(params (double Chance, (double Low, double High) Range)[] ranges)
        {
            (double low, double high) = draws.Pick(ranges);
            return draws.LogUniform(low, high);
        }

        int rows = (int)Within(
            (30, (150, 400)), (38, (400, 1000)), (26, (1000, 3000)), (5, (3000, 8000)), (1, (8000, 20_000)));
        Form form = draws.Pick(
            (55, Form.Linear),
            (10, Form.CurvedOutcome),
            (10, Form.CurvedScore),
            (15, Form.BothCurved),
            (10, Form.Logarithms));
        CovariateKind kind = draws.Pick(
            (35, CovariateKind.Normal),
            (35, CovariateKind.Mixed),
            (15, CovariateKind.Skewed),
            (15, CovariateKind.Codes));
        return new DrawnDesign
        {
            RowCount = rows,
            CovariateCount = Math.Min(rows / 5, (int)Within((45, (3, 9)), (35, (9, 26)), (20, (26, 101)))),
            Covariates = form == Form.Logarithms ? CovariateKind.Skewed : kind,
            Correlation = draws.Bernoulli(0.5) * draws.LogUniform(0.1, 0.5),
            Confounding = (Confounding)draws.Below(3),
            Alignment = draws.Pick((1, 0), (1, 0.6), (1, 1.0)),
            Form = form,
            TreatedShare = Math.Max(
                (double)FewestTreated / rows,
                Within((50, (0.3, 0.65)), (35, (0.12, 0.3)), (15, (0.04, 0.12)))),
            LogitSpread = Within((45, (0.3, 0.8)), (40, (0.8, 1.3)), (15, (1.3, 1.8))),
            PrognosisSpread = draws.LogUniform(0.4, 1.5),
            Outcome = draws.Pick((45, OutcomeKind.Normal), (20, OutcomeKind.Skewed), (35, OutcomeKind.Binary)),
            Risk = Math.Max(
                (double)FewestEvents / rows,
                Within((50, (0.2, 0.5)), (35, (0.05, 0.2)), (15, (0.01, 0.05)))),
            Effect = draws.Pick((25, EffectKind.None), (35, EffectKind.Constant), (40, EffectKind.Varying)),
            Estimand = draws.Pick((1, Estimand.Ate), (1, Estimand.Att)),
            Sampling = draws.Pick(
                (64, SamplingKind.Rows),
                (14, SamplingKind.Clusters),
                (14, SamplingKind.Survey),
                (8, SamplingKind.SurveyOnOutcome)),
            ClusterCount = 2 * (int)Math.Min(rows / 16, draws.LogUniform(8, 51)),
        };
    }

    private static string Band(double value, params double[] cuts)
    {
        int above = cuts.Count(cut => value >= cut);
        return above == 0 ? $"under {cuts[0]}"
            : above == cuts.Length ? $"from {cuts[^1]}"
            : $"{cuts[above - 1]} to {cuts[above]}";
    }
}
