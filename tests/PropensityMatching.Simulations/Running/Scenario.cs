namespace PropensityMatching.Simulations;

/// <summary>A way to draw samples, and the methods that are all fitted to the same ones.</summary>
/// <param name="Name">Unique in its study. The seeds follow from it.</param>
/// <param name="Draw">Draws one sample, with its treatment in <see cref="Treatment"/>.</param>
/// <param name="Methods">The methods. One with fewer samples than the others takes the first of them.</param>
internal sealed record Scenario(string Name, Func<Draws, StudyData> Draw, IReadOnlyList<Method> Methods)
{
    public const string Treatment = "treated";
}
