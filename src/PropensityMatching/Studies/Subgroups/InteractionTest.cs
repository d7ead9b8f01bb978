namespace PropensityMatching;

/// <summary>
/// Wald's test that the levels share one main effect: W = dᵀV⁻¹d for the q differences d from the first level. With V
/// estimated on η degrees of freedom, W(η − q + 1) / (ηq) follows F on q and η − q + 1 (Hotelling's T²).
/// </summary>
/// <param name="Statistic">W.</param>
/// <param name="PValue">NaN if there is no test.</param>
internal sealed record InteractionTest(double Statistic, double PValue)
{
    private static readonly InteractionTest None = new(double.NaN, double.NaN);

    public static InteractionTest Of(LevelFit[] levels, List<StudyWarning> warnings)
    {
        InteractionTest Refuse(string reason)
        {
            warnings.Add(WarningCode.NoInteractionTest, $"There is no test of interaction, since {reason}.");
            return None;
        }

        if (levels.Length < 2)
        {
            return Refuse("only one level was fitted");
        }

        if (!levels.SelectMany(level => level.Normals).All(normal => normal.Error is > 0 and < double.PositiveInfinity))
        {
            return Refuse("a level's main effect has no standard error");
        }

        var covariance = new LevelCovariance(levels);
        if (!covariance.IsKnown)
        {
            return Refuse("this variance method does not give the covariance of levels that lie in different strata");
        }

        int count = levels.Length - 1;
        double statistic = WaldStatistic(levels, covariance);
        double freedom = CovarianceFreedom(levels, covariance);
        double shrinkage = 1 - ((count - 1) / freedom);
        return statistic >= 0 && shrinkage > 0
            ? new(statistic, Distributions.FUpperTail(shrinkage * statistic / count, count, freedom - count + 1))
            : Refuse("there are too few clusters or rows for so many levels");
    }

    // NaN if the differences' covariance is singular.
    private static double WaldStatistic(LevelFit[] levels, LevelCovariance covariance)
    {
        int count = levels.Length - 1;
        double[] withFirst = [.. Enumerable.Range(0, levels.Length).Select(level => covariance.Of(level, 0))];
        double[] matrix = new double[count * count];
        for (int row = 1; row <= count; row++)
        {
            for (int column = 1; column <= row; column++)
            {
                matrix[((row - 1) * count) + column - 1] =
                    covariance.Of(row, column) - withFirst[row] - withFirst[column] + withFirst[0];
            }
        }

        var factor = new Cholesky(count);
        factor.Factor(matrix);
        double first = levels[0].Estimate;
        double[] differences = [.. levels.Skip(1).Select(level => level.Estimate - first)];
        factor.Whiten(differences);
        return Enumerable.Range(0, count).Any(factor.IsSkipped) ? double.NaN : Vectors.Dot(differences, differences);
    }

    /// <summary>
    /// The η of the Wishart matrix that varies as much as the standardized V does. For two independent levels it is
    /// Welch's, and for levels that share every cluster it is their own. See docs/formulas.md, "Subgroups".
    /// </summary>
    private static double CovarianceFreedom(LevelFit[] levels, LevelCovariance covariance)
    {
        double[] precisions = [.. levels.Select((_, level) => 1 / covariance.Of(level, level))];
        double[] shares = Array.ConvertAll(precisions, precision => precision / Vectors.Sum(precisions));
        double variation = 0;
        for (int first = 0; first < levels.Length; first++)
        {
            for (int second = 0; second < levels.Length; second++)
            {
                double leverages = (1 - shares[first]) * (1 - shares[second]);
                double cross = first == second ? leverages : shares[first] * shares[second];
                variation += (leverages + cross) * covariance.Noise(first, second);
            }
        }

        return (levels.Length - 1) * levels.Length / variation;
    }
}
