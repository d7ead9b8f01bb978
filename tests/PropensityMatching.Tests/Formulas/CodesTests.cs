namespace PropensityMatching.Tests;

public sealed class CodesTests
{
    private static readonly StudyData Patients = CsvText.Read("id,age\n11,50\n12,60\n13,70\n14,80\n");

    // Unordered, with a repeat, a stranger, and a record without a code.
    private static readonly StudyData Claims =
        CsvText.Read("id,code\n14,I10\n11,I10\n11,E11\n99,Z00\n11,I10\n12,\n13,J45\n");

    private static readonly StudyData Coded = Patients.WithCodes("dx", Claims, key: "id", code: "code");

    [Fact]
    public void Each_code_is_a_sparse_column()
    {
        DesignMatrix design = Formula.Parse("dx").Build(Coded);

        design.Names.Should().Equal("dxE11", "dxI10", "dxJ45");
        design.AllColumns.Select(column => column.Sparse.Rows).Should()
            .BeEquivalentTo(new int[][] { [0], [0, 3], [2] }, options => options.WithStrictOrdering());
        design.Covariates.Select(column => column.Name).Should().Equal("dx: E11", "dx: I10", "dx: J45");
        Coded.Texts("dx").Should().Equal("E11;I10", "", "J45", "I10");
    }

    [Fact]
    public void Codes_follow_their_rows()
    {
        StudyData older = Coded.Where(row => row.Number("age") > 50);

        older.Texts("dx").Should().Equal("", "J45", "I10");
        Formula.Parse("dx").Build(older).Names.Should().Equal("dxI10", "dxJ45");
        Coded.Take([3, 0, 3, 1]).Texts("dx").Should().Equal("I10", "E11;I10", "I10", "");
    }

    [Fact]
    public void Rows_with_one_key_share_its_codes() =>
        CsvText.Read("id\n13\n14\n13\n").WithCodes("dx", Claims, "id", "code").Texts("dx")
            .Should().Equal("J45", "I10", "J45");

    [Fact]
    public void New_rows_get_the_codes_of_the_fit()
    {
        StudyData newRows = CsvText.Read("id,age\n1,40\n2,45\n")
            .WithCodes("dx", CsvText.Read("id,code\n1,A00\n2,J45\n"), "id", "code");
        FittedDesign fitted = Formula.Parse("dx:age").Build(Coded).Fitted;

        fitted.Apply(newRows).Combine([1, 10, 100]).Should().Equal(0, 4500);
        CsvText.Refusal(() => fitted.Apply(CsvText.Read("dx,age\nJ45,1\n"))).Message.Should().Contain("WithCodes");
    }

    [Fact]
    public void Numeric_keys_are_joined_by_value() =>
        Patients.WithCodes("dx", CsvText.Read("id,code\n011,A\n012,B\n"), "id", "code").Texts("dx")
            .Should().Equal("A", "B", "", "");

    [Theory]
    [InlineData("id\np1\np2\n", "id,code\np1,A\nP2,B\n", "*'p2' in the data and 'P2' in the table of codes*")]
    [InlineData("id\n7\n8\n", "id,code\nx,A\n007,B\n", "*'7' in the data and '007'*")]
    [InlineData("id\n1\n2\n", "id,code\n3,A\n", "No value of 'id' is in both tables*")]
    [InlineData("id,x\n1,1\n,1\n", "id,code\n1,A\n", "Column 'id' is missing in row 2*")]
    [InlineData("id\n1\n2\n", "id,code\n1,A\n,B\n", "Column 'id' of the table of codes is missing in row 2*")]
    public void Keys_that_would_lose_codes_are_refused(string patients, string claims, string message) =>
        CsvText.Refusal(() => CsvText.Read(patients).WithCodes("dx", CsvText.Read(claims), "id", "code"))
            .Message.Should().Match(message);

    [Theory]
    [InlineData("log(dx)")]
    [InlineData("factor(dx)")]
    [InlineData("I(dx == 'I10')")]
    public void A_block_is_not_one_value(string formula) =>
        CsvText.Refusal(() => Formula.Parse(formula).Build(Coded)).Message.Should().Contain("holds a set of codes");

    [Fact]
    public void Methods_that_cannot_take_thousands_of_codes_name_the_lasso()
    {
        int[] records = [.. Enumerable.Range(0, 5000)];
        StudyData claims = StudyData.Empty.WithColumn("id", records.Select(record => record % 100))
            .WithColumn("code", records);
        StudyData data = StudyData.Empty.WithColumn("id", records.Take(100))
            .WithColumn("a", records.Take(100).Select(row => row % 2))
            .WithCodes("dx", claims, "id", "code");

        CsvText.Refusal(() => PropensityModel.Logistic("dx").Fit(data, "a"))
            .Message.Should().Match("The term 'dx' takes the model to 5000 columns*Lasso*");
        CsvText.Refusal(() => Study.Of("a").WithAdjustment(Adjustment.CovariateMatching("dx", 1)).Adjust(data))
            .Message.Should().Match("*5000 codes or levels*Lasso*");
    }
}
