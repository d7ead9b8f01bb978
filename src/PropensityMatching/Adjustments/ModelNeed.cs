namespace PropensityMatching;

/// <summary>How many score models of one kind an adjustment takes.</summary>
internal enum ModelNeed
{
    None,
    One,
    AtLeastOne,

    /// <summary>Any number, so long as there is a model of some kind.</summary>
    Any,
}
