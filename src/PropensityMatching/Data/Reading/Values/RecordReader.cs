using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace PropensityMatching;

/// <summary>Turns the public properties and fields of objects into columns.</summary>
internal static class RecordReader
{
    /// <summary>What trimming must keep of a record's type.</summary>
    public const DynamicallyAccessedMemberTypes Members = DynamicallyAccessedMemberTypes.PublicProperties
        | DynamicallyAccessedMemberTypes.PublicFields
        | DynamicallyAccessedMemberTypes.Interfaces;

    private const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance;

    public static Table Read<[DynamicallyAccessedMembers(Members)] T>(IEnumerable<T> records)
    {
        Type type = typeof(T);
        (string Name, Func<object, object?> Get)[] members = [.. Properties(type), .. Fields(type)];
        if (members.Length == 0 || typeof(System.Collections.IEnumerable).IsAssignableFrom(type))
        {
            throw new ArgumentException(
                $"{type.Name} is not a record with a public property or field for each column. "
                + "Select the values into one, such as new { row.Age, row.Treated }, or use WithColumn.",
                nameof(records));
        }

        ValueColumnBuilder[] builders = [.. members.Select(_ => new ValueColumnBuilder(readsText: false))];
        int index = 0;
        foreach (object? record in records)
        {
            object present = record
                ?? throw new ArgumentException($"The record at index {index} is null.", nameof(records));
            for (int i = 0; i < members.Length; i++)
            {
                builders[i].Add(members[i].Get(present));
            }

            index++;
        }

        return Table.Of([.. builders.Select((builder, i) => builder.Build(members[i].Name))]);
    }

    private static IEnumerable<(string, Func<object, object?>)> Properties(
        [DynamicallyAccessedMembers(Members)] Type type) =>
        type.GetProperties(Visible)
            .Concat(type.IsInterface ? type.GetInterfaces().SelectMany(Inherited) : [])
            .Where(property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0
                && !property.PropertyType.IsByRefLike)
            .DistinctBy(property => property.Name)
            .Select(property => (property.Name, Getter(property)));

    // Reflection does not list the properties that an interface inherits.
    [UnconditionalSuppressMessage(
        "Trimming", "IL2070", Justification = "A trimmed property gives no column, which is an error when it is used.")]
    private static PropertyInfo[] Inherited(Type baseInterface) => baseInterface.GetProperties(Visible);

    private static IEnumerable<(string, Func<object, object?>)> Fields(
        [DynamicallyAccessedMembers(Members)] Type type) =>
        type.GetFields(Visible).Select(field => (field.Name, (Func<object, object?>)field.GetValue));

    private static Func<object, object?> Getter(PropertyInfo property) =>
        record => property.GetValue(record, BindingFlags.DoNotWrapExceptions, null, null, null);
}
