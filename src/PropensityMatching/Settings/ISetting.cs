namespace PropensityMatching;

/// <summary>A setting that is a plain value. Its equality and its JSON both follow from what it declares.</summary>
internal interface ISetting
{
    /// <summary>Names what it was made from, and each option with its value and the method that sets it.</summary>
    Options Declare(StoredSetting stored);
}
