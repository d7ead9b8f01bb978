namespace PropensityMatching;

/// <summary>Finds the columns that a piece of a formula reads, and those of them that must not be missing.</summary>
internal static class ColumnUse
{
    public static IEnumerable<string> Read(Syntax syntax) =>
        syntax.Kind == SyntaxKind.Column && !IsSetting(syntax) ? [syntax.Symbol] : OfOperands(syntax, Read);

    /// <summary>
    /// The columns whose missing cell would leave the row without a value. That excludes one that is only tested by
    /// is.na(), read where such a test has shown it present, or summarized.
    /// </summary>
    public static IEnumerable<string> NeedingValues(Syntax syntax) => syntax switch
    {
        { Kind: SyntaxKind.Column } => Read(syntax),
        _ when syntax.IsCallOf("is.na") || IsSummary(syntax) => [],
        { Kind: SyntaxKind.Call, Symbol: "ifelse", Operands: [var test, var yes, var no] }
            when syntax.Operands.All(argument => argument.ArgumentName is null) =>
            [.. NeedingValues(test), .. NeedingAfter(test, true, yes), .. NeedingAfter(test, false, no)],

        // The other operand matters only when one is true for &, and false for |.
        { Kind: SyntaxKind.Operator, Symbol: "&" or "|", Operands: [var left, var right] } =>
            [.. NeedingAfter(right, syntax.Symbol == "&", left), .. NeedingAfter(left, syntax.Symbol == "&", right)],
        _ => OfOperands(syntax, NeedingValues),
    };

    /// <summary>Whether it reads a column other than through a summary such as mean().</summary>
    public static bool VariesByRow(Syntax syntax) =>
        syntax.Kind == SyntaxKind.Column || (!IsSummary(syntax) && syntax.Operands.Any(VariesByRow));

    private static bool IsSummary(Syntax syntax) =>
        syntax is { Kind: SyntaxKind.Call, Symbol: "mean" or "median" or "sd" or "quantile" };

    private static IEnumerable<string> NeedingAfter(Syntax test, bool outcome, Syntax value) =>
        NeedingValues(value).Except(ShownPresent(test, outcome), StringComparer.OrdinalIgnoreCase);

    // The columns that cannot be missing in a row where a test has the given outcome.
    private static IEnumerable<string> ShownPresent(Syntax test, bool outcome) => test.Bare switch
    {
        { Kind: SyntaxKind.Call, Symbol: "is.na", Operands: [{ Kind: SyntaxKind.Column } tested] } when !outcome =>
            [tested.Symbol],
        { Kind: SyntaxKind.Operator, Symbol: "!", Operands: [var negated] } => ShownPresent(negated, !outcome),
        { Kind: SyntaxKind.Operator, Symbol: "&" or "|" } both when outcome == (both.Symbol == "&") =>
            both.Operands.SelectMany(operand => ShownPresent(operand, outcome)),
        _ => [],
    };

    private static string[] OfOperands(Syntax syntax, Func<Syntax, IEnumerable<string>> columnsOf) =>
        syntax.IsCallOf("c")
            ? [.. syntax.Operands.Where(item => NumberLists.Infinity(item) is null).SelectMany(columnsOf)]
            : [.. syntax.Operands.SelectMany(columnsOf)];

    // In raw = T, the T is no column.
    private static bool IsSetting(Syntax name) =>
        name is { Symbol: "T" or "F", ArgumentName: not (null or "x" or "test" or "yes" or "no") };
}
