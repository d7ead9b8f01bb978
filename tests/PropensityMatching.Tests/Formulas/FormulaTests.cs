namespace PropensityMatching.Tests;

public sealed class FormulaTests
{
    private static readonly StudyData Rotterdam = StudyData.ReadCsv(Repository.PathOf("data/rotterdam.csv"));

    // R 4.2.2, with d$size <- factor(d$size, c("<=20", ">50", "20-50")), its order in an English locale:
    //   m <- model.matrix(as.formula(paste("~", f)), d)[, -1]; colnames(m); sum(m * outer(1:nrow(m), 1:ncol(m)))
    [Theory]
    [InlineData("age+size", "age|size>50|size20-50", 256444282)]
    [InlineData("size*age", "size>50|size20-50|age|size>50:age|size20-50:age", 1464484277)]
    [InlineData("size:age", "size<=20:age|size>50:age|size20-50:age", 514063813)]
    [InlineData(
        "size:factor(grade)",
        "size<=20:factor(grade)2|size>50:factor(grade)2|size20-50:factor(grade)2|"
        + "size<=20:factor(grade)3|size>50:factor(grade)3|size20-50:factor(grade)3",
        19336712)]
    [InlineData(
        "size+size:factor(grade)",
        "size>50|size20-50|size<=20:factor(grade)3|size>50:factor(grade)3|size20-50:factor(grade)3",
        18641635)]
    [InlineData(
        "(age+meno+size)^2-age:meno",
        "age|meno|size>50|size20-50|age:size>50|age:size20-50|meno:size>50|meno:size20-50",
        1138318263)]
    [InlineData("log(pgr+1)+I(-age^2/2)+sqrt(nodes)", "log(pgr + 1)|I(-age^2/2)|sqrt(nodes)", -14722812305.53089)]
    [InlineData("I(age>50):nodes", "I(age > 50)FALSE:nodes|I(age > 50)TRUE:nodes", 25332401)]
    public void Columns_are_those_of_R(string formula, string names, double checksum)
    {
        DesignMatrix design = Build(formula);
        design.Names.Should().Equal(names.Split('|'));
        design.Columns.SelectMany((column, j) => column.Select((value, i) => value * (i + 1) * (j + 1))).Sum()
            .Should().BeApproximately(checksum, 1e-3);
    }

    [Fact]
    public void The_order_of_terms_does_not_change_the_columns() =>
        Build("age:meno + age:size").Names.Should().BeEquivalentTo(Build("age:size + age:meno").Names);

    [Theory]
    [InlineData("2^3^2", 512)]
    [InlineData("8 - 2 - 1 + 8/2/2", 7)]
    [InlineData("2^-1 * abs(-4)", 2)]
    [InlineData("log2(8) + log10(100) + exp(0)", 6)]
    [InlineData("log1p(1e-20) * 1e+20", 1)]
    [InlineData("(1 <= 1) + (1 != 1) + (2 == 2) + (1 >= 2) + (1 < 2)", 3)]
    public void Arithmetic_has_the_usual_precedence(string text, double value) =>
        Build($"I({text})").Columns[0][0].Should().BeApproximately(value, 1e-12);

    [Theory]
    [InlineData("y ~ age", "*position 3*right-hand side*")]
    [InlineData(".", "*Name each column*")]
    [InlineData("age - 1", "*intercept*")]
    [InlineData("0 + age", "*intercept*")]
    [InlineData("pspline(age)", "*'pspline' is not a known function*")]
    [InlineData("age^2", "*I(x^2)*")]
    [InlineData("age*age", "*I(x^2)*")]
    [InlineData("age - nodes", "*I(a - b)*")]
    [InlineData("age +", "*ends where*")]
    [InlineData("blood pressure", "*position 7*back quotes*")]
    [InlineData("a*b*c*d*e*f*g*h*i*j*k*l", "*too many terms*")]
    public void Bad_syntax_is_refused_with_the_cause(string formula, string message) =>
        Assert.Throws<ArgumentException>(() => Formula.Parse(formula)).Message.Should().Match(message);

    [Theory]
    [InlineData("(", 10_000, "nested")]
    [InlineData("a+", 30_000, "limit")]
    public void Huge_formulas_are_refused(string piece, int count, string cause) =>
        Assert.Throws<ArgumentException>(() => Formula.Parse(string.Concat(Enumerable.Repeat(piece, count))))
            .Message.Should().Contain(cause);

    [Theory]
    [InlineData("log(nodes)", "The term 'log(nodes)' is infinite or undefined in rows 1, 2, 3 and *")]
    [InlineData("log(size)", "*'size' holds text*")]
    [InlineData("factor(pid)", "*2982 levels*id column*")]
    [InlineData("factor(age):factor(pgr)", "*2000 columns*id column*")]
    public void Unfit_terms_are_refused(string formula, string message) =>
        CsvText.Refusal(() => _ = new ModelDesign(Build(formula), Execution.Serial).Regressors)
            .Message.Should().Match(message);

    [Fact]
    public void Text_with_a_level_for_each_row_is_refused() =>
        CsvText.Refusal(() => Formula.Parse("name").Build(
            StudyData.Empty.WithColumn("name", Enumerable.Range(0, 50).Select(i => $"p{i}"))))
            .Message.Should().Contain("50 levels in 50 rows");

    [Fact]
    public void Plain_terms_share_the_data_and_balance_has_every_level()
    {
        DesignMatrix design = Build("1 + age + size");
        design.Columns[0].Should().BeSameAs(Rotterdam.GetNumbers("age", "age"));
        design.BalanceColumns.Select(column => column.Name)
            .Should().Equal("age", "size: <=20", "size: >50", "size: 20-50");
        design.BalanceColumns.Skip(1).Sum(column => column.Values.Sum()).Should().Be(Rotterdam.RowCount);
        Build("1").Names.Should().BeEmpty();
    }

    [Fact]
    public void Missing_is_a_last_level_and_a_lone_level_is_a_constant()
    {
        StudyData data = CsvText.Read("a b,c.d,n,m\nx,k,1,1\n,k,2,\ny,k,3,2\n");
        Formula formula = Formula.Parse("`a b` + c.d + n + factor(n) + factor(m)");

        formula.ColumnsThatCannotBeMissing(data).Should().Equal("n");
        formula.Build(data).Names.Should().StartWith(["a by", "a b(missing)", "c.dk"])
            .And.EndWith("factor(m)(missing)");
        formula.Build(data).Columns[1].Should().Equal(0, 1, 0);
    }

    private static DesignMatrix Build(string formula) => Formula.Parse(formula).Build(Rotterdam);
}
