namespace PropensityMatching.Tests;

/// <summary>Patients with a block of codes, "dx", of which the five commonest confound an effect of 1.</summary>
internal sealed class ClaimsStudy
{
    public ClaimsStudy(int rows, int codes)
    {
        var random = new RandomStream(seed: 1, stream: 1L << 42);
        int[] RowsOf(int code) =>
            [.. Enumerable.Range(0, rows).Where(_ => random.NextUniform() < 0.01 + (2.0 / (code + 5)))];

        RowsOfCodes = [.. Enumerable.Range(0, codes).Select(RowsOf)];
        double[] burdens = new double[rows];
        foreach (int row in RowsOfCodes.Take(5).SelectMany(holders => holders))
        {
            burdens[row]++;
        }

        Patients = StudyData.Empty
            .WithColumn("id", Enumerable.Range(0, rows).Select(row => (double)row))
            .WithColumn("age", _ => 60 + (10 * random.NextNormal()))
            .WithColumn(
                "treated", row => random.NextUniform() * (1 + Math.Exp(1.5 - (0.8 * burdens[row.Index]))) < 1 ? 1 : 0)
            .WithColumn("y", row => row.Number("treated") + burdens[row.Index] + random.NextNormal());
        Claims = StudyData.Empty
            .WithColumn("id", RowsOfCodes.SelectMany(holders => holders.Select(row => (double)row)))
            .WithColumn("code", RowsOfCodes.SelectMany((holders, code) => holders.Select(_ => (double)code)));
    }

    public int[][] RowsOfCodes { get; }

    public StudyData Patients { get; }

    public StudyData Claims { get; }

    public StudyData Data => Patients.WithCodes("dx", Claims, key: "id", code: "code");
}
