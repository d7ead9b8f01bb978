using System.Reflection;

namespace PropensityMatching.Tests;

public class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "Numerics",
        "Messages",
        "Settings",
        "Data",
        "Sampling",
        "Outcomes",
        "Models",
        "Matching",
        "Cohorts",
        "Scores",
        "Adjustments",
        "Diagnostics",
        "Measures",
        "Variance",
        "Estimation",
        "Effects",
        "Parts",
        "Imputation",
        "Studies",
        "Trials",
        "Storage",
    ];

    private static readonly CompiledLibrary Library = new();

    [Fact]
    public void Every_folder_is_a_layer() =>
        Library.Homes.Values.Select(FolderOf).Distinct().Should().BeSubsetOf(Layers);

    [Fact]
    public void A_folder_uses_only_the_types_of_those_above_it()
    {
        IEnumerable<string> upwardUses =
            from use in Library.Uses
            let layer = Math.Max(LayerOf(use.File), LayerOf(Library.Homes[use.User]))
            where LayerOf(Library.Homes[use.Used]) > layer
            select $"{use.User.Name} uses {use.Used.Name}";

        string.Join(", ", upwardUses.Distinct()).Should().BeEmpty();
    }

    [Fact]
    public void The_engines_know_no_adjustment_effect_or_model_by_type()
    {
        Type[] families = [typeof(Adjustment), typeof(Weigher), typeof(ScoreFit), typeof(EffectMeasure)];
        IEnumerable<string> knownTypes =
            from use in Library.Uses
            where FolderOf(use.File) is "Variance" or "Estimation" && families.Any(use.Used.IsSubclassOf)
            select $"{use.User.Name} uses {use.Used.Name}";

        string.Join(", ", knownTypes.Distinct()).Should().BeEmpty();
    }

    [Fact]
    public void The_references_include_those_inside_method_bodies() =>
        Library.Uses.Should().Contain(use => use.User == typeof(NoAdjustment) && use.Used == typeof(UnitWeigher));

    [Fact]
    public void Refusals_offer_every_adjustment()
    {
        IEnumerable<string> factories = typeof(Adjustment)
            .GetMethods(BindingFlags.Public | BindingFlags.Static)
            .Select(method => method.Name)
            .Distinct();

        AdjustmentCatalog.All.Select(traits => traits.Name).Should().BeEquivalentTo(factories);
    }

    [Fact]
    public void One_using_directive_reaches_the_whole_api() =>
        typeof(Study)
            .Assembly.ExportedTypes.Concat(typeof(ForestPlot).Assembly.ExportedTypes)
            .Should()
            .OnlyContain(type => type.Namespace == "PropensityMatching");

    private static string FolderOf(string file) => file.Split('/')[0];

    private static int LayerOf(string file) => Array.IndexOf(Layers, FolderOf(file));
}
