namespace PropensityMatching;

/// <summary>One data set of a transport file, and where its rows are.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Variables">Its variables, in their order in a row.</param>
/// <param name="Offset">The place of its first row in the file.</param>
/// <param name="RowCount">The number of its rows, which are known to be in the file.</param>
internal sealed record SasMember(string Name, SasVariable[] Variables, long Offset, long RowCount)
{
    public bool Has(string variable) =>
        Variables.Any(other => other.Name.Equals(variable, StringComparison.OrdinalIgnoreCase));

    /// <summary>Reads the rows from input that is at the start of the file.</summary>
    public Table Read(BinaryInput input, SasFormats formats)
    {
        int rows = MemoryLimit.RequireRoom(
            RowCount, Variables.Sum(variable => variable.IsText ? (long)sizeof(int) : sizeof(double)));
        TextColumnBuilder?[] texts =
            [.. Variables.Select(variable => variable.IsText ? new TextColumnBuilder(rows) : null)];
        double[][] numbers =
            [.. Variables.Select(variable => Arrays.Uninitialized<double>(variable.IsText ? 0 : rows))];
        long rowLength = Variables.Sum(variable => (long)variable.Width);
        input.Skip(Offset);
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<byte> rest = input.Take(rowLength);
            for (int i = 0; i < Variables.Length; i++)
            {
                ReadOnlySpan<byte> field = rest[..Variables[i].Width];
                rest = rest[field.Length..];
                if (texts[i] is { } text)
                {
                    text.Add(input.Text(field));
                }
                else
                {
                    numbers[i][row] = IbmFloat.Read(field);
                }
            }
        }

        return new Table([.. Variables.Select((variable, i) => SlotOf(variable, texts[i], numbers[i], formats))], rows);
    }

    private static ColumnSlot SlotOf(
        SasVariable variable, TextColumnBuilder? text, double[] numbers, SasFormats formats)
    {
        Column Build() => text is null
            ? variable.ToColumn(numbers, formats)
            : TextInterpreter.AsFlagsOrText(text.Build(variable.Name));

        return ColumnSlot.Of(variable.Name, Build) with { Label = variable.Label.Length > 0 ? variable.Label : null };
    }
}
