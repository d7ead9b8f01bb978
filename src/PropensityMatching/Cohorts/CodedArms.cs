using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>Which rows are in each of any number of arms.</summary>
internal sealed class CodedArms
{
    private CodedArms(string[] values, double[][] members)
    {
        Values = values;
        Members = members;
        Counts = Array.ConvertAll(members, ofArm => (int)Vectors.Sum(ofArm));
        IsTreated = Vectors.AreOne(members[Cohort.Treated]);
        OfRow = Arrays.Uninitialized<byte>(IsTreated.Length);
        MemoryMarshal.AsBytes<bool>(IsTreated).CopyTo(OfRow);
        for (int arm = 2; arm < members.Length; arm++)
        {
            Number(arm);
        }
    }

    /// <summary>The treatment's value in each arm.</summary>
    public string[] Values { get; }

    /// <summary>For each arm, 1 in its rows and 0 in the others.</summary>
    public double[][] Members { get; }

    public int[] Counts { get; }

    public bool[] IsTreated { get; }

    public byte[] OfRow { get; }

    public static CodedArms Of(TreatmentCoding coding)
    {
        double[] control = Arrays.Uninitialized<double>(coding.Indicator.Length);
        Vectors.Rescale(coding.Indicator, 1, -1, control);
        return new CodedArms([coding.ControlValue, coding.TreatedValue], [control, coding.Indicator]);
    }

    /// <summary>The arms with these values, which are all that the column holds.</summary>
    /// <exception cref="StudyDataException">An arm has under two rows.</exception>
    [MethodImpl(Lanes.Hot)]
    public static CodedArms Read(StudyData data, string treatment, string[] values)
    {
        CategoricalColumn column = data.GetCategories(treatment);
        int[] armOfLevel = [.. column.Levels.Select(level => Array.IndexOf(values, level))];
        double[][] members = Vectors.Zeros(values.Length, data.RowCount);
        int[] codes = column.Codes;
        for (int row = 0; row < codes.Length; row++)
        {
            members[armOfLevel[codes[row]]][row] = 1;
        }

        var arms = new CodedArms(values, members);
        int small = Array.FindIndex(arms.Counts, count => count < 2);
        return small < 0
            ? arms
            : throw new StudyDataException(
                $"The arm {Wording.Quote(values[small])} of '{column.Name}' has "
                    + $"{Phrases.Count(arms.Counts[small], "row", "rows")} to analyse, too few to fit. Merge it with "
                    + "another, or leave it out with StudyData.Where.",
                column.Name);
    }

    /// <summary>The same arms, numbered in another order.</summary>
    public CodedArms InOrder(string[] values) =>
        new(values, Array.ConvertAll(values, value => Members[Array.IndexOf(Values, value)]));

    /// <summary>Writes zero at the rows of every arm but the first two.</summary>
    [MethodImpl(Lanes.Hot)]
    public void ClearOthers(double[] values)
    {
        double[] control = Members[Cohort.Control];
        double[] treated = Members[Cohort.Treated];
        for (int i = 0; i < values.Length; i += Lanes.Width)
        {
            Lanes.Store(Lanes.Load(values, i) * (Lanes.Load(control, i) + Lanes.Load(treated, i)), values, i);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Number(int arm)
    {
        double[] members = Members[arm];
        byte[] ofRow = OfRow;
        for (int row = 0; row < ofRow.Length; row++)
        {
            ofRow[row] += (byte)(arm * (int)members[row]);
        }
    }
}
