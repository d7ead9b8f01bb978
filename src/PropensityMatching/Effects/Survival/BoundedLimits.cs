namespace PropensityMatching;

/// <summary>
/// Two-sided limits that stay within an estimate's range. An estimate on its edge keeps those it has.
/// </summary>
internal static class BoundedLimits
{
    /// <summary>For a risk: symmetric in log(−log(1 − risk)), as at a point of a curve.</summary>
    public static Effect WithLogLogLimits(this Effect risk, double critical)
    {
        if (risk.Estimate is not (> 0 and < 1))
        {
            return risk;
        }

        var point = SurvivalPoint.Of(0, 1 - risk.Estimate, Math.Pow(risk.StandardError, 2), critical);
        return risk with { Lower = point.RiskLower, Upper = point.RiskUpper };
    }

    /// <summary>For a rate or a time: symmetric in the logarithm.</summary>
    public static Effect WithLogLimits(this Effect positive, double critical)
    {
        if (!(positive.Estimate > 0))
        {
            return positive;
        }

        double factor = Math.Exp(critical * positive.StandardError / positive.Estimate);
        return positive with { Lower = positive.Estimate / factor, Upper = positive.Estimate * factor };
    }
}
