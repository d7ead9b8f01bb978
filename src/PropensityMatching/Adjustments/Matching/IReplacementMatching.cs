namespace PropensityMatching;

/// <summary>What effects and variances need to know of matching with replacement.</summary>
internal interface IReplacementMatching
{
    /// <summary>The degree of the power series in the matching variables.</summary>
    int Degree { get; }

    /// <summary>Whether the bias of matching is corrected, on request or by default.</summary>
    bool CorrectsBias(bool isSurvival);

    /// <summary>The variables on which this arm's rows are chosen as donors, in the sample's live arrays.</summary>
    double[][] Variables(WeightedSample sample, int arm);
}
