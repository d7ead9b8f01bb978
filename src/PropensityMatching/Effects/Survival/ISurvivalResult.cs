namespace PropensityMatching;

/// <summary>What the result of every survival effect gives besides its estimates.</summary>
public interface ISurvivalResult
{
    /// <summary>Events, censored rows, person-time and median follow-up in each arm, crude and weighted.</summary>
    SurvivalCounts Counts { get; }

    /// <summary>The adjusted curves, with their bands and numbers at risk, made when first read.</summary>
    SurvivalCurves Curves { get; }
}
