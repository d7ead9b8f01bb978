namespace PropensityMatching.Simulations;

/// <summary>
/// A cohort with five normal covariates. From its entry a row has the event at the rate 0.2 exp(L − W / 2), where
/// L = (x1 + x2 + x3) / 2. It drops out uniformly within 10 of its entry, and follow-up ends at time 10.
/// </summary>
internal sealed record SurvivalDesign
{
    public const double LastTime = 10;

    private const int CovariateCount = 5;
    private const int RowCount = 1000;
    private const int SiteCount = 40;

    public static string Formula => string.Join(" + ", Rows.Numbered("x", CovariateCount));

    /// <summary>The rate of the competing event, which is multiplied by exp((x1 + x4) / 2 + W / 4).</summary>
    public double CompetingRate { get; init; }

    /// <summary>The share of the rows that enter late, uniformly up to time 2.</summary>
    public double LateShare { get; init; }

    /// <summary>The standard deviation of what a site adds to L, to the effect and to its rows' log weights.</summary>
    public double SiteSpread { get; init; }

    public StudyData Draw(Draws draws)
    {
        Site[] sites = [.. Enumerable.Range(0, SiteCount).Select(_ => DrawSite(draws))];
        double[] DrawRow(int row)
        {
            int site = row % SiteCount;
            Patient patient = DrawPatient(draws, sites[site]);
            int arm = (int)draws.Bernoulli(patient.Propensity);
            Exit exit = patient.Exits[arm];
            return [.. patient.X, arm, patient.Entry, exit.Time, exit.Cause, site, sites[site].Weight];
        }

        string[] others = [Scenario.Treatment, "entry", "time", "cause", "site", "weight"];
        return Rows.ToData(
            [.. Rows.Numbered("x", CovariateCount), .. others], Enumerable.Range(0, RowCount).Select(DrawRow));
    }

    /// <summary>A patient of the whole population, at a site of their own.</summary>
    public Patient DrawPatient(Draws draws) => DrawPatient(draws, DrawSite(draws));

    private Site DrawSite(Draws draws) => SiteSpread == 0
        ? new(0, 0, 1)
        : new(SiteSpread * draws.Normal(), SiteSpread * draws.Normal(), Math.Exp(SiteSpread * draws.Normal()));

    private Patient DrawPatient(Draws draws, Site site)
    {
        double[] x = [.. Enumerable.Range(0, CovariateCount).Select(_ => draws.Normal())];
        double entry = 2 * draws.Uniform() * draws.Bernoulli(LateShare);
        double toEvent = draws.Exponential() / (0.2 * Math.Exp(((x[0] + x[1] + x[2]) / 2) + site.Index));
        double toCompeting = draws.Exponential() / (CompetingRate * Math.Exp((x[0] + x[3]) / 2));
        double end = Math.Min(LastTime, entry + (LastTime * draws.Uniform()));
        Exit ExitIn(int arm)
        {
            Exit[] endings =
            [
                new(end, Cause: 0),
                new(entry + (toEvent * Math.Exp(arm * (0.5 + site.Effect))), Cause: 1),
                new(entry + (toCompeting * Math.Exp(-arm / 4.0)), Cause: 2),
            ];
            return endings.MinBy(ending => ending.Time);
        }

        return new Patient(x, StressDesign.Expit(-0.5 + ((x[0] + x[1]) / 2)), entry, [ExitIn(0), ExitIn(1)]);
    }

    internal readonly record struct Exit(double Time, int Cause);

    /// <summary>One patient, with how follow-up would end in each arm.</summary>
    internal sealed record Patient(double[] X, double Propensity, double Entry, Exit[] Exits);

    private readonly record struct Site(double Index, double Effect, double Weight);
}
