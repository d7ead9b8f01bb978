namespace PropensityMatching.Simulations;

/// <summary>A finding, and the true value that it should cover.</summary>
internal sealed record Verdict(Finding Finding, double Truth)
{
    public static Verdict Of(Effect effect, EffectResult result, double truth) =>
        new(Finding.Of(effect, result.Warnings), truth);
}

/// <summary>One drawn design, its one sample and its true values. It serves one thread.</summary>
internal sealed class DrawnSample
{
    private readonly Population _population;

    public DrawnSample(int seed, DrawnDesign design)
    {
        var draws = new Draws("drawn sample", seed);
        _population = new Population(design, draws);
        Design = design;
        Seed = seed;
        Data = new DrawnRows(design, _population, draws).Draw();
        Formula = string.Join(" + ", Rows.Numbered("x", design.CovariateCount));
        Truth = TruthFor(score => design.Estimand == Estimand.Att ? score : 1);
        Study study = Study.Of(Scenario.Treatment).WithEstimand(design.Estimand).WithSeed(seed).WithMaxThreads(1);
        Study = design.Sampling switch
        {
            SamplingKind.Rows => study,
            SamplingKind.Clusters => study.WithSurvey(SurveyDesign.EqualWeights().WithClusters("cluster")),
            _ => study.WithSurvey(SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster")),
        };
    }

    public DrawnDesign Design { get; }

    public int Seed { get; }

    /// <summary>Its columns are listed at <see cref="DrawnRows"/>.</summary>
    public StudyData Data { get; }

    /// <summary>The main effects of all covariates.</summary>
    public string Formula { get; }

    /// <summary>A study with the treatment, the design's estimand and its sampling, and no model.</summary>
    public Study Study { get; }

    /// <summary>The same with a logistic score on all covariates.</summary>
    public Study Scored => Study.WithPropensity(Formula);

    /// <summary>The true values for the design's estimand.</summary>
    public DrawnTruth Truth { get; }

    /// <summary>A regression of <c>y</c> on all covariates: logistic if it is 0/1.</summary>
    public PrognosticModel Regression => Design.Outcome == OutcomeKind.Binary
        ? PrognosticModel.Logistic("y", Formula)
        : PrognosticModel.Linear("y", Formula);

    public static DrawnDesign DesignOf(int seed) => DrawnDesign.Draw(new Draws("drawn design", seed));

    /// <summary>The true values for another estimand, given its tilting function of the score.</summary>
    public DrawnTruth TruthFor(Func<double, double> tilt) => new(Design, _population, tilt);

    public Verdict MeanDifference(Study study, string outcome = "y", DrawnTruth? truth = null)
    {
        truth ??= Truth;
        MeanDifferenceResult result = study.MeanDifference(outcome).Fit(Data);
        return Verdict.Of(result.Difference, result, truth.Mean(1) - truth.Mean(0));
    }

    public Verdict LogHazardRatio(Study study)
    {
        HazardRatioResult result = study.HazardRatio("time", "status").Fit(Data);
        return Verdict.Of(result.LogHazardRatio, result, Truth.LogHazardRatio());
    }

    public Verdict RiskDifference(Study study, FollowUp? followUp = null)
    {
        RiskResult result = study.Risk(followUp ?? FollowUp.Of("time", "status"), DrawnRows.Horizon).Fit(Data);
        return Verdict.Of(result.Differences[0], result, Truth.Risk(1) - Truth.Risk(0));
    }

    public Verdict RestrictedMeanDifference(Study study, FollowUp? followUp = null)
    {
        RestrictedMeanResult result =
            study.RestrictedMean(followUp ?? FollowUp.Of("time", "status"), DrawnRows.Horizon).Fit(Data);
        return Verdict.Of(result.Difference, result, Truth.RestrictedMean(1) - Truth.RestrictedMean(0));
    }
}
