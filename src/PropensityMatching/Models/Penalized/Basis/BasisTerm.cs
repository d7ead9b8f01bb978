namespace PropensityMatching;

/// <summary>A product of factors. Two are equal when they have the same factors.</summary>
internal sealed class BasisTerm : IEquatable<BasisTerm>
{
    private BasisTerm(BasisFactor[] factors) => Factors = factors;

    /// <summary>The empty product.</summary>
    public static BasisTerm One { get; } = new([]);

    /// <summary>The factors, in a fixed order.</summary>
    public BasisFactor[] Factors { get; }

    public BasisTerm Times(BasisFactor factor) =>
        new([.. Factors.Append(factor).OrderBy(each => (each.Covariate, each.Shape, each.Knot))]);

    public BasisTerm Without(int position) => new([.. Factors[..position], .. Factors[(position + 1)..]]);

    /// <summary>Its values, given the column that is 1 in every row.</summary>
    public Predictor Evaluate(Predictor ones, Predictor[] covariates) =>
        Factors.Aggregate(ones, (product, factor) => factor.Times(product, covariates));

    public bool Equals(BasisTerm? other) => other is not null && Factors.AsSpan().SequenceEqual(other.Factors);

    public override bool Equals(object? obj) => Equals(obj as BasisTerm);

    public override int GetHashCode() => Factors.Aggregate(0, HashCode.Combine);
}
