using System.Text.Json.Nodes;

namespace PropensityMatching;

/// <summary>
/// One of the library's own learned models as a value. A caller's learner is code, and cannot be stored.
/// </summary>
internal sealed record StoredLearnedModel(LearnedModel Model) : ISetting
{
    public static StoredLearnedModel Create(StoredSetting stored)
    {
        Term[] Terms() => stored.Parts("Terms", Term.Create);
        return new(stored.ByKind<LearnedModel>(new()
        {
            ["Columns"] = () => new ColumnModel(new LassoSolution(
                stored.Number("Intercept"),
                [.. Terms().Select(term => (term.Factors.Single().Covariate, term.Coefficient))])),
            ["Basis"] = () => new BasisModel(
                stored.Number("Intercept"),
                [.. Terms().Select(term => (term.Product, term.Coefficient))],
                stored.AnyNumber("Least"),
                stored.AnyNumber("Greatest")),
            ["Sum"] = () =>
                new LearnedModel.Sum(stored.Part("First", Create).Model, stored.Part("Second", Create).Model),
        }));
    }

    public static int LastColumnOf(LearnedModel model) =>
        model is LearnedModel.Sum sum
            ? Math.Max(LastColumnOf(sum.First), LastColumnOf(sum.Second))
            : TermsOf(model).SelectMany(term => term.Factors).Select(factor => factor.Covariate).Append(-1).Max();

    public Options Declare(StoredSetting stored) => Model switch
    {
        ColumnModel columns => stored.Declare(this, "Columns")
            .Given("Intercept", columns.Solution.Intercept)
            .Given("Terms", (JsonNode)stored.ListOf(TermsOf(Model))),
        BasisModel basis => stored.Declare(this, "Basis")
            .Given("Intercept", basis.Intercept)
            .Given("Least", StoredSetting.NodeOf(basis.Least))
            .Given("Greatest", StoredSetting.NodeOf(basis.Greatest))
            .Given("Terms", (JsonNode)stored.ListOf(TermsOf(Model))),
        LearnedModel.Sum sum => stored.Declare(this, "Sum")
            .GivenPart("First", new StoredLearnedModel(sum.First))
            .GivenPart("Second", new StoredLearnedModel(sum.Second)),
        _ => stored.Declare(this).Holds(Model, "a learner's fit"),
    };

    private static IEnumerable<Term> TermsOf(LearnedModel model) => model switch
    {
        ColumnModel columns =>
            columns.Solution.Terms.Select(term => new Term(term.Coefficient, [new(term.Id, FactorShape.Line, 0)])),
        BasisModel basis => basis.Terms.Select(term => new Term(term.Coefficient, term.Term.Factors)),
        _ => [],
    };

    // A coefficient times a product of lines, steps and hinges in the columns.
    private sealed record Term(double Coefficient, BasisFactor[] Factors) : ISetting
    {
        public BasisTerm Product => Factors.Aggregate(BasisTerm.One, (product, next) => product.Times(next));

        public static Term Create(StoredSetting stored) =>
            new(
                stored.Number(nameof(Coefficient)),
                [.. stored.Parts(nameof(Factors), Factor.Create).Select(each => each.Value)]);

        public Options Declare(StoredSetting stored) =>
            stored.Declare(this)
                .Given(nameof(Coefficient), Coefficient)
                .Given(nameof(Factors), (JsonNode)stored.ListOf(Factors.Select(factor => new Factor(factor))));
    }

    private sealed record Factor(BasisFactor Value) : ISetting
    {
        public static Factor Create(StoredSetting stored) =>
            new(new BasisFactor(
                Require.Between(stored.Whole("Column"), 0, int.MaxValue),
                stored.Choice<FactorShape>("Shape"),
                stored.Number("Knot")));

        public Options Declare(StoredSetting stored) =>
            stored.Declare(this)
                .Given("Column", Value.Covariate)
                .Given("Shape", Value.Shape.ToString())
                .Given("Knot", Value.Knot);
    }
}
