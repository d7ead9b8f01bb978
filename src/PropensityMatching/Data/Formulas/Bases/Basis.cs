namespace PropensityMatching;

/// <summary>Functions of one number that, with an intercept, span a family of curves. Immutable.</summary>
internal abstract class Basis(int count)
{
    /// <summary>The most functions, knots or degrees. It keeps their scratch space on the stack.</summary>
    public const int MostFunctions = 100;

    public int Count => count;

    /// <summary>Writes the value of each function at x.</summary>
    public abstract void Evaluate(double x, Span<double> values);

    /// <summary>What follows the term in the name of a function's column.</summary>
    public virtual string Suffix(int function, string input) => Wording.Count(function + 1);
}
