using System.Numerics.Tensors;

namespace PropensityMatching;

internal sealed partial class ImbalanceSearch
{
    // Over a narrower range than this share of the mean, a logarithm is all but a straight line.
    private const double LeastVariation = 0.6;

    /// <summary>
    /// Skewed columns often act through their logarithms, each too faintly to show. So they get one test together: of
    /// the sum of their bends, each times the column's own association with treatment.
    /// </summary>
    private List<Imbalance> InLogarithms(DesignColumn[] columns, Regressors regressors, double[] contrast)
    {
        DesignColumn[] skewed = Array.FindAll(columns, IsSkewed);
        if (skewed.Length == 0)
        {
            return [];
        }

        double[] treated = Standardization.Apply(_cohort.Arms[Cohort.Treated]);
        double[] bends = Arrays.Zeroed<double>(_cohort.Count);
        double[] contributions = new double[skewed.Length];
        for (int column = 0; column < skewed.Length; column++)
        {
            double[] line = Standardization.Apply(skewed[column].Dense);
            double[] bend = Standardization.Apply(LogarithmOf(skewed[column]).Values);
            Vectors.AddMultiple(bend, -Vectors.Dot(bend, line) / Vectors.Dot(line, line), line, bend);
            double association = Vectors.Dot(line, treated);
            Vectors.AddMultiple(bends, association, bend, bends);
            contributions[column] = Math.Max(0, association * Vectors.Dot(bend, contrast));
        }

        // One-sided, since only a bend towards the logarithm is sought.
        double critical = Distributions.Quantile(1 - Level, _cohort.DegreesOfFreedom);
        double[] terms = Arrays.Uninitialized<double>(_cohort.Count);
        Vectors.Multiply(bends, contrast, terms);
        bool isFound = Vectors.Sum(terms) > NearMiss * critical * Math.Sqrt(Vectors.Dot(terms, terms))
            && AddedTermStatistic(regressors, contrast, bends, unexplained: terms) > critical;
        return
        [
            .. from column in isFound ? Largest(contributions, contributions.Max() / 20) : []
               let logarithm = LogarithmOf(skewed[column])
               select Measured(logarithm.Name, logarithm.Values) with { IsAdded = true },
        ];
    }

    private static (string Name, double[] Values) LogarithmOf(DesignColumn column)
    {
        bool hasZeros = Array.IndexOf(column.Dense, 0.0) >= 0;
        double[] values = Arrays.Uninitialized<double>(column.Dense.Length);
        Vectors.Rescale(column.Dense, hasZeros ? -1 : 0, 1, values);
        TensorPrimitives.Log<double>(values, values);
        return ($"{(hasZeros ? "log1p" : "log")}({FormulaScanner.Spell(column.Name)})", values);
    }

    // Only a column of the data as it stands: a spline's columns are skewed too.
    private bool IsSkewed(DesignColumn column) =>
        _cohort.Data.ColumnNames.Contains(column.Name, StringComparer.OrdinalIgnoreCase)
        && !Array.Exists(column.Dense, value => value < 0)
        && !Vectors.IsBinary(column.Dense)
        && Standardization.Of(column.Dense) is { Scale: > 0 } moments
        && moments.Centre * moments.Scale < 1 / LeastVariation;
}
