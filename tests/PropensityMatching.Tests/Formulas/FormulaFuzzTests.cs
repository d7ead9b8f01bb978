namespace PropensityMatching.Tests;

public sealed class FormulaFuzzTests
{
    private static readonly string[] Leaves =
    [
        "x", "x", "x", "n", "gap", "f", "day", "dx", "k", "1", "2", "3", "4", "0", "0.5", "1e308", "-1", "Inf", "TRUE",
        "F", "'a'", "'2020-01-03'", "c(2, 5)", "c(-Inf, 3, Inf)", "c('a', 'b')", "quantile(x)", "seq(0, 9, 3)",
    ];

    private static readonly string[] Functions =
    [
        "I", "ns", "bs", "rcs", "poly", "cut", "scale", "pmin", "pmax", "relevel", "factor", "is.na", "ifelse", "log",
        "mean", "median", "sd", "c", "seq", "quantile", "as.Date", "difftime", "as.numeric", "exp",
    ];

    private static readonly string[] ArgumentNames =
        ["df", "knots", "degree", "Boundary.knots", "raw", "right", "labels", "center", "scale", "ref", "by", "x"];

    private static readonly string[] Operators = ["+", "-", "*", "/", "^", "==", "!=", "<", "&", "|", "%in%"];

    private static readonly StudyData Data = CsvText
        .Read("x,n,gap,f,k\n0,1,,a,7\n0,2,1,b,7\n0,3,2,a,7\n1.5,4,,c,7\n2,5,4,,7\n3,6,5,b,7\n8,7,9,c,7\n9,8,1,a,7\n")
        .WithColumn("day", Enumerable.Range(1, 8).Select(day => new DateOnly(2020, 1, day)))
        .WithCodes("dx", CsvText.Read("n,code\n1,u\n1,v\n4,u\n"), "n", "code");

    [Fact]
    public void Any_formula_gives_finite_columns_that_it_can_repeat_or_a_refusal()
    {
        var random = new Random(1);
        int built = 0;
        for (int trial = 0; trial < 10_000; trial++)
        {
            string text = random.Next(3) > 0
                ? Call(random, 2)
                : Call(random, 1) + Pick(random, [":", "*"]) + Call(random, 1);
            text = random.Next(5) > 0 ? text : Damage(random, text);
            Exception? error = Record.Exception(() => Check(text));

            built += error is null ? 1 : 0;
            bool isRefusal = error is StudyDataException
                || (error?.GetType() == typeof(ArgumentException) && error.Message.StartsWith("The formula", default));
            Assert.True(error is null || isRefusal, $"{text}: {error}");
        }

        built.Should().BeGreaterThan(500);
    }

    private static void Check(string text)
    {
        Formula formula = Formula.Parse(text);
        DesignMatrix design = formula.Build(Data);
        Assert.True(design.BalanceColumns.All(column => column.Values.All(double.IsFinite)));

        // Rows of the fit get the same values whichever rows come with them, and are never refused.
        DesignMatrix? part = null;
        Assert.Null(Record.Exception(() => part = design.Fitted.Apply(Data.Take([7, 1]))));
        Assert.Equal(design.Columns.Select(column => new[] { column[7], column[1] }), part!.Columns);

        // The labels are themselves a formula, for the same terms.
        Assert.Equal(formula.Terms, Formula.Parse(string.Join('+', formula.Terms.Append("1"))).Terms);
        Record.Exception(() => formula.Build(Data.Take([])))?.Should().BeOfType<StudyDataException>();
    }

    private static string Pick(Random random, string[] choices) => choices[random.Next(choices.Length)];

    private static string Call(Random random, int depth)
    {
        string Later(int _) => (random.Next(3) == 0 ? Pick(random, ArgumentNames) + " = " : "") + Value(random, depth);

        string first = random.Next(2) == 0 ? "x" : Value(random, depth);
        IEnumerable<string> arguments = Enumerable.Range(0, random.Next(3)).Select(Later).Prepend(first);
        return $"{Pick(random, Functions)}({string.Join(", ", arguments)})";
    }

    private static string Value(Random random, int depth) => (depth == 0 ? 0 : random.Next(6)) switch
    {
        4 => $"{Value(random, depth - 1)} {Pick(random, Operators)} {Value(random, depth - 1)}",
        5 => Call(random, depth - 1),
        _ => Pick(random, Leaves),
    };

    private static string Damage(Random random, string text)
    {
        int place = random.Next(text.Length);
        string stray = Pick(random, ["", "(", ")", ",", "'", "\\", "`", "=", "!"]);
        return text.Remove(place, random.Next(2)).Insert(place, stray);
    }
}
