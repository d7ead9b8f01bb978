namespace PropensityMatching;

/// <summary>What effects and variances need to know of matching with replacement.</summary>
internal interface IReplacementMatching
{
    /// <summary>Whether bias correction was asked for or declined; null when left to the default.</summary>
    bool? CorrectsBias { get; }

    /// <summary>Whether means and quantiles are corrected when nothing is said.</summary>
    bool CorrectsByDefault { get; }

    /// <summary>The degree of the power series in the matching variables.</summary>
    int Degree { get; }

    /// <summary>The variables on which this arm's rows are chosen as donors, in the sample's live arrays.</summary>
    double[][] Variables(WeightedSample sample, int arm);
}
