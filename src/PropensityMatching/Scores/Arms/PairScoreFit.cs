using System.Numerics.Tensors;

namespace PropensityMatching;

/// <summary>
/// The chances of three or more arms, as one comparison sees them. Its own score is the chance of the treated arm among
/// the rows of the two that are compared.
/// </summary>
internal sealed class PairScoreFit : ScoreFit
{
    private readonly ArmChances _model;
    private readonly Cohort _cohort;

    // The model's number for each of the cohort's arms.
    private readonly int[] _places;

    public PairScoreFit(ArmChances model, Cohort cohort)
        : base(Arrays.Zeroed<double>(cohort.Count), Arrays.Zeroed<double>(cohort.Count))
    {
        _model = model;
        _cohort = cohort;
        _places = Array.ConvertAll(cohort.ArmValues, value => Array.IndexOf(model.Cohort.ArmValues, value));
        Chances = Array.ConvertAll(_places, place => model.Chances[place]);
    }

    public override double[][] Chances { get; }

    public override ModelDesign? Design => _model.Design;

    public override bool HasEquations => Design is not null;

    public override bool IsLearned => Design is null;

    public override ScoreFit For(int arm) => _model.ByArm[_places[arm]];

    public override ScoreFit In(Cohort cohort) => new PairScoreFit(_model, cohort).Settled();

    public override void Fit(double[] weights)
    {
        _model.Fit(weights);
        Settled();
    }

    public override void Differentiate(Derivatives derivatives)
    {
        if (!HasEquations)
        {
            derivatives.TakeAsFixed([.. Chances, Scores, For(Cohort.Control).Scores, For(Cohort.Treated).Scores]);
            return;
        }

        double[][] byLogChances = new double[Chances.Length][];
        for (int arm = 0; arm < Chances.Length; arm++)
        {
            double[] byLog = derivatives.In(Chances[arm]) ?? Arrays.Zeroed<double>(_cohort.Count);
            Vectors.Multiply(byLog, Chances[arm], byLog);
            byLogChances[_places[arm]] = byLog;
        }

        PassOn(derivatives.In(Scores), Cohort.Treated, Cohort.Control, byLogChances);
        PassOn(derivatives.In(For(Cohort.Control).Scores), Cohort.Control, _cohort.Settings.TargetArm, byLogChances);
        PassOn(derivatives.In(For(Cohort.Treated).Scores), Cohort.Treated, _cohort.Settings.TargetArm, byLogChances);
        _model.AddTerms(derivatives, byLogChances);
    }

    public override Coefficient[] Summarize(Cohort cohort) =>
        _model.Summarize(_places[Cohort.Treated], _places[Cohort.Control]);

    public override ScorePredictor NewPredictor() =>
        _model.NewPredictor(_places[Cohort.Treated], _places[Cohort.Control]);

    public override void Review(List<StudyWarning> warnings) => _model.Review(warnings);

    protected override ScoreFit CreateReplica() => new PairScoreFit(_model.NewReplica(), _cohort);

    private PairScoreFit Settled()
    {
        ArmChances.WriteShare(Chances[Cohort.Treated], Chances[Cohort.Control], Means);
        Vectors.Logit(Means, Scores);
        return this;
    }

    // The log odds of an arm against another is log e − log e′, and against all the others log e − log(1 − e).
    private void PassOn(double[]? byLogOdds, int arm, int? against, double[][] byLogChances)
    {
        if (byLogOdds is null)
        {
            return;
        }

        if (against is int other)
        {
            Vectors.AddMultiple(byLogChances[_places[other]], -1, byLogOdds, byLogChances[_places[other]]);
        }
        else
        {
            double[] complements = Arrays.Uninitialized<double>(byLogOdds.Length);
            Vectors.Rescale(Chances[arm], 1, -1, complements);
            TensorPrimitives.Divide<double>(byLogOdds, complements, byLogOdds);
        }

        Vectors.AddMultiple(byLogChances[_places[arm]], 1, byLogOdds, byLogChances[_places[arm]]);
    }
}
