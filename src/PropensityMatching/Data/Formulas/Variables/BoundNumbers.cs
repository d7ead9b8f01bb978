namespace PropensityMatching;

/// <summary>One number for each row. As in R, a comparison counts as a factor of two levels.</summary>
internal sealed class BoundNumbers(string label, double[] values, bool isLogical = false) : BoundVariable
{
    public override bool ActsAsFactor => isLogical;

    public override int Width(bool allLevels) => allLevels ? 2 : 1;

    public override DesignColumn[] Columns(bool allLevels, bool sparse) => allLevels
        ? [new(label + "FALSE", Array.ConvertAll(values, value => 1 - value)), new(label + "TRUE", values)]
        : [new(label, values)];
}
