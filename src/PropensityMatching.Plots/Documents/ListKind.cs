namespace PropensityMatching;

/// <summary>The lists of a report. Each is a style of that name, and only references are numbered.</summary>
internal enum ListKind
{
    Summary,
    Warnings,
    References,
}
