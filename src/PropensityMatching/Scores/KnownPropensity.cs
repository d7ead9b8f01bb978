namespace PropensityMatching;

/// <summary>Propensity scores that the data give, and that no replicate changes.</summary>
internal sealed class KnownPropensity : ScoreFit
{
    // Under true scores, no other scores have a likelihood this many times as high in more than 1 sample of as many.
    private const double ConvincingLikelihoodRatio = 100;

    private readonly Cohort _cohort;
    private readonly string _column;

    private KnownPropensity(Cohort cohort, string column, double[] logits, double[] scores)
        : base(logits, scores)
    {
        _cohort = cohort;
        _column = column;
    }

    public static KnownPropensity Bind(Cohort cohort, string column)
    {
        double[] scores = cohort.Data.GetNumbers(column, "propensity score");
        if (Array.Exists(scores, IsNotProbability))
        {
            string remedy = Array.TrueForAll(scores, score => score is >= 0 and <= 1)
                ? "Such a row has no counterpart in the other arm. A control may score 0 for the ATT, a treated row 1 "
                    + "for the ATC, and both for the ATO or with trimming."
                : "Give propensity scores as probabilities.";
            throw cohort.Fault(column, scores, IsNotProbability, "is not strictly between 0 and 1", remedy);
        }

        double[] logits = Arrays.Zeroed<double>(scores.Length);
        Vectors.Logit(scores, logits);
        return new KnownPropensity(cohort, column, logits, scores);
    }

    public override void Fit(double[] weights)
    {
    }

    public override void Review(List<StudyWarning> warnings)
    {
        const double Rounding = 1e-9;
        double treatedMean = MeanIn(Cohort.Treated);
        double controlMean = MeanIn(Cohort.Control);

        // The log of the likelihood of 1 − e over that of e. It alone would fault the true scores of a sample that
        // was drawn by arm.
        double forComplement =
            Vectors.Dot(Scores, _cohort.Arms[Cohort.Control]) - Vectors.Dot(Scores, _cohort.Arms[Cohort.Treated]);
        if (treatedMean < controlMean + Rounding && forComplement > Math.Log(ConvincingLikelihoodRatio))
        {
            warnings.Add(
                WarningCode.ReversedScores,
                $"The treated rows score {(treatedMean < controlMean - Rounding ? "lower" : "no higher")} in "
                    + $"'{_column}' than the controls ({Phrases.Number(treatedMean)} against "
                    + $"{Phrases.Number(controlMean)} on average), so it looks like the probability of being a "
                    + "control. If it is, give one minus it.");
        }
    }

    protected override ScoreFit CreateReplica() => this;

    private static bool IsNotProbability(double value) => value is not (> 0 and < 1);

    private double MeanIn(int arm) => Vectors.Dot(Means, _cohort.Arms[arm]) / _cohort.ArmCounts[arm];
}
