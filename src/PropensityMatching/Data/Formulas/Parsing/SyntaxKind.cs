namespace PropensityMatching;

/// <summary>What a piece of <see cref="Syntax"/> is.</summary>
internal enum SyntaxKind
{
    Column,
    Number,
    Text,

    /// <summary>TRUE or FALSE.</summary>
    Flag,

    /// <summary>An operator on one or two operands. Parentheses count as the operator "(".</summary>
    Operator,
    Call,
}
