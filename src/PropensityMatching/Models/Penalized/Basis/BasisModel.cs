using System.Numerics.Tensors;

namespace PropensityMatching;

/// <summary>A lasso on a basis that it built.</summary>
/// <param name="Intercept">The constant.</param>
/// <param name="Terms">The terms chosen.</param>
/// <param name="Least">The least linear predictor that it gives, since a product can run away in a new row.</param>
/// <param name="Greatest">The greatest.</param>
internal sealed record BasisModel(
    double Intercept, (BasisTerm Term, double Coefficient)[] Terms, double Least, double Greatest) : LearnedModel
{
    public override double[] Predict(Predictor[] columns, int[] rows)
    {
        var ones = new Predictor(rows, null);
        return Limit(
            Combine(Intercept, Terms.Select(each => (each.Term.Evaluate(ones, columns), each.Coefficient)), rows));
    }

    public double[] Limit(double[] predictors)
    {
        double[] limited = new double[predictors.Length];
        TensorPrimitives.Clamp(predictors, Least, Greatest, limited);
        return limited;
    }
}
