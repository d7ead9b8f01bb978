using System.Globalization;
using System.Text;
using CsCheck;

namespace PropensityMatching.Tests;

public sealed class DataPropertyTests
{
    [Fact]
    public void Any_formula_gives_columns_or_a_refusal()
    {
        StudyData data = CsvText.Read("a,b,f\n1,0,x\n2,-1,y\n3,5,\n");
        Gen<string> pieces = Pieces(
            "a", "b", "f", "a", "f", "+", "+", "-", "*", ":", "^", "2", "1", "0", "(", ")", "I(", "log(", "factor(",
            "`", " ", ".", "~", ">", "/", "1e", ",");
        Check(Gen.OneOf(pieces, pieces, pieces, Gen.String), 20_000, text =>
        {
            Formula? formula = null;
            Exception? error = Record.Exception(() => formula = Formula.Parse(text));
            error?.Should().BeOfType<ArgumentException>(text).Which.Message.Should().StartWith("The formula");
            Record.Exception(() => formula?.Build(data).BalanceColumns)?.Should().BeOfType<StudyDataException>(text);
        });
    }

    [Fact]
    public void Any_bytes_give_data_or_a_refusal()
    {
        Gen<byte[]> text = Pieces(
            "a,b\n", "1,2\n", "a", "1", "007", ",", ";", "\t", "\n", "\r", "\"", "\"", ".", "-", " ", "NA", "é", "#",
            "Yes", "\uFEFF", "\uFFFF").Select(Encoding.UTF8.GetBytes);
        Check(Gen.OneOf(text, text, text, Gen.Byte.Array[0, 60]), 3000, bytes =>
            Record.Exception(() => CsvText.Write(CsvText.Read(bytes).Where(row => row.Index > 0)))
                ?.Should().BeOfType<StudyDataException>(Convert.ToHexString(bytes)));
    }

    [Fact]
    public void Decimals_are_rounded_correctly() =>
        Check(Gen.Select(Gen.Long, Gen.Int[0, 62], Gen.Int[0, 22]), 20_000, draw =>
        {
            string text = ((draw.Item1 >> draw.Item2) / (decimal)Math.Pow(10, draw.Item3))
                .ToString("0.0#####################", CultureInfo.InvariantCulture);
            Assert.True(NumberText.TryParsePlain(text, '.', out double value), text);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        });

    [Fact]
    public void Written_numbers_read_back_exactly() =>
        Check(Gen.OneOf(Gen.Double, Gen.Long.Select(BitConverter.Int64BitsToDouble)).Array[1, 40], 200, values =>
            CsvText.Read(CsvText.Write(StudyData.Empty.WithColumn("x", values))).Numbers("x").Should().Equal(values));

    [Fact]
    public void Long_files_with_awkward_text_read_back_whole() =>
        Check(Pieces("a", "é", ",", ";", "\"", "\n", "#").Select(cell => $"<{cell}>").Array[8000], 3, cells =>
        {
            StudyData data = StudyData.Empty.WithColumn("x", cells).WithColumn("y", cells);
            Assert.Equal(cells, CsvText.Read(CsvText.Write(data).Replace("\n", "\r\n")).Texts("y"));
        });

    private static Gen<string> Pieces(params string[] pieces) =>
        Gen.OneOfConst(pieces).Array[0, 14].Select(chosen => string.Concat(chosen));

    // Sample seeds only its first case, so the cases are drawn here from one fixed stream.
    private static void Check<T>(Gen<T> generator, int cases, Action<T> property)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < cases; i++)
        {
            property(generator.Generate(random, null, out _));
        }
    }
}
