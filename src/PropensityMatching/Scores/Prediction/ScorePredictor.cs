using System.Text.Json.Nodes;

namespace PropensityMatching;

/// <summary>What gives new rows their chance of treatment. It is a value, and keeps no row of its fit.</summary>
internal abstract class ScorePredictor : ISetting
{
    public static ScorePredictor Create(StoredSetting stored)
    {
        StoredDesign Design() => stored.Part("Design", StoredDesign.Create);
        SurveyDesign? Weights() => stored.Has("SurveyWeight") ? stored.Part("SurveyWeight", SurveyDesign.Create) : null;
        return stored.ByKind<ScorePredictor>(new()
        {
            ["Logistic"] = () =>
                new RegressionPredictor(Design(), Weights(), BinaryFamily.Logistic, stored.Numbers("Coefficients")),
            ["Probit"] = () =>
                new RegressionPredictor(Design(), Weights(), BinaryFamily.Probit, stored.Numbers("Coefficients")),
            ["Learned"] = () => new LearnedPredictor(
                Design(),
                Weights(),
                stored.Part("Model", PropensityModel.Create).Learning
                    ?? throw new ArgumentException("The model is not learned."),
                [.. stored.Parts("Fits", StoredLearnedModel.Create).Select(fit => fit.Model)]),
            ["Share"] = () => new SharePredictor(stored.Part("First", Create), stored.Part("Second", Create)),
        });
    }

    public abstract double[] Predict(StudyData rows);

    public abstract Options Declare(StoredSetting stored);

    protected static double[] WeightsOf(StudyData rows, SurveyDesign design) =>
        design.ReadWeights(rows) ?? Vectors.Filled(rows.RowCount, 1);
}

/// <summary>A logistic or probit model.</summary>
/// <param name="design">Its formula.</param>
/// <param name="weightSource">The survey whose weight is a covariate, if it is.</param>
/// <param name="family">Its link.</param>
/// <param name="coefficients">In the columns' own units: the intercept, any survey weight's, and the formula's.</param>
internal sealed class RegressionPredictor(
    StoredDesign design, SurveyDesign? weightSource, BinaryFamily family, double[] coefficients) : ScorePredictor
{
    private readonly double[] _coefficients = coefficients.Length == design.ColumnCount + (weightSource is null ? 1 : 2)
        ? coefficients
        : throw new ArgumentException("It needs an intercept, and a coefficient for each column.");

    public override double[] Predict(StudyData rows)
    {
        double[] predictions = design.Apply(rows).Combine(_coefficients.AsSpan(^design.ColumnCount), _coefficients[0]);
        if (weightSource is not null)
        {
            Vectors.AddMultiple(predictions, _coefficients[1], WeightsOf(rows, weightSource), predictions);
        }

        family.Invert(predictions, predictions);
        return predictions;
    }

    public override Options Declare(StoredSetting stored) =>
        stored.Declare<ScorePredictor>(this, family == BinaryFamily.Probit ? "Probit" : "Logistic")
            .GivenPart("Design", design)
            .GivenPart("SurveyWeight", weightSource)
            .Given("Coefficients", _coefficients);
}

/// <summary>The mean logit of a learner's fits, one for each fold.</summary>
internal sealed class LearnedPredictor(
    StoredDesign design, SurveyDesign? weightSource, Learning learning, LearnedModel[] models) : ScorePredictor
{
    private const double LargestLogit = 30;

    private readonly LearnedModel[] _models = Require.Some(models);

    public static double Limit(double logit) => Math.Clamp(logit, -LargestLogit, LargestLogit);

    public static double Probability(double logit) => 1 / (1 + Math.Exp(-logit));

    public override double[] Predict(StudyData rows)
    {
        Predictor[] columns = Array.ConvertAll(learning.ColumnsOf(design.Apply(rows)), Predictor.Of);
        if (weightSource is not null)
        {
            columns = [.. columns, Predictor.Dense(WeightsOf(rows, weightSource))];
        }

        if (_models.Any(model => StoredLearnedModel.LastColumnOf(model) >= columns.Length))
        {
            throw new InvalidOperationException("The stored model has been changed: it reads a column that it lacks.");
        }

        int[] all = [.. Enumerable.Range(0, rows.RowCount)];
        double[][] logits = Array.ConvertAll(_models, model => model.Predict(columns, all));
        return Array.ConvertAll(all, row => Probability(logits.Average(ofModel => Limit(ofModel[row]))));
    }

    public override Options Declare(StoredSetting stored) =>
        stored.Declare<ScorePredictor>(this, "Learned")
            .GivenPart("Design", design)
            .GivenPart("SurveyWeight", weightSource)
            .GivenPart("Model", new PropensityModel(learning))
            .Given("Fits", (JsonNode)stored.ListOf(_models.Select(model => new StoredLearnedModel(model))));
}

/// <summary>The chance of the first of two arms, given one of them.</summary>
internal sealed class SharePredictor(ScorePredictor first, ScorePredictor second) : ScorePredictor
{
    public override double[] Predict(StudyData rows)
    {
        double[] shares = new double[rows.RowCount];
        ArmChances.WriteShare(first.Predict(rows), second.Predict(rows), shares);
        return shares;
    }

    public override Options Declare(StoredSetting stored) =>
        stored.Declare<ScorePredictor>(this, "Share").GivenPart("First", first).GivenPart("Second", second);
}
