using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace PropensityMatching;

/// <summary>Gathers one column of a data view as its cursor moves.</summary>
/// <param name="Slots">The column's values, or those of each slot of a vector.</param>
/// <param name="ReadRow">Adds the cursor's row to them.</param>
internal sealed record ViewColumn(NamedCells[] Slots, Action ReadRow)
{
    private static readonly Dictionary<Type, IReader> Readers = new IReader[]
    {
        new Reader<float>(), new Reader<double>(), new Reader<bool>(), new Reader<ReadOnlyMemory<char>>(),
        new Reader<sbyte>(), new Reader<short>(), new Reader<int>(), new Reader<long>(),
        new Reader<byte>(), new Reader<ushort>(), new Reader<uint>(), new Reader<ulong>(),
        new Reader<DateTime>(), new Reader<DateTimeOffset>(), new Reader<TimeSpan>(),
    }.ToDictionary(reader => reader.Type);

    /// <summary>What depends on the type of a column's items.</summary>
    private interface IReader
    {
        Type Type { get; }

        /// <summary>A function that gives the items of the cursor's row.</summary>
        Func<IEnumerable<object>> Items(DataViewRow cursor, DataViewSchema.Column column);

        string[] Annotation(DataViewSchema.Column column, string kind);
    }

    /// <exception cref="ArgumentException">A study has no use for the column's type.</exception>
    public static ViewColumn Of(DataViewRow cursor, DataViewSchema.Column column)
    {
        DataViewType itemType = ItemType(column.Type);
        if (column.Type is VectorDataViewType { IsKnownSize: false }
            || !Readers.TryGetValue(itemType.RawType, out IReader? reader))
        {
            throw Refusal(column.Name, $"values of the type {column.Type}");
        }

        string[] levels = Annotation(column, "KeyValues");
        NamedCells[] slots = [.. NamesOf(column).Select(name => new NamedCells(name, []))];
        Func<IEnumerable<object>> items = reader.Items(cursor, column);
        return new ViewColumn(slots, () =>
        {
            foreach ((NamedCells slot, object item) in slots.Zip(items()))
            {
                slot.Cells.Add(itemType is KeyDataViewType ? LevelOf(item, levels) : item);
            }
        });
    }

    public static ArgumentException Refusal(string column, string contents) =>
        new($"Column '{column}' holds {contents}, which a study cannot use. Drop the column first.");

    private static DataViewType ItemType(DataViewType type) => (type as VectorDataViewType)?.ItemType ?? type;

    private static IEnumerable<string> NamesOf(DataViewSchema.Column column)
    {
        if (column.Type is not VectorDataViewType vector)
        {
            return [column.Name];
        }

        string[] names = Annotation(column, "SlotNames");
        return Enumerable.Range(0, vector.Size).Select(slot =>
            names.ElementAtOrDefault(slot) is { Length: > 0 } name ? $"{column.Name}.{name}" : $"{column.Name}.{slot}");
    }

    private static string[] Annotation(DataViewSchema.Column column, string kind) =>
        column.Annotations.Schema.GetColumnOrNull(kind) is { Type: VectorDataViewType vector }
        && Readers.TryGetValue(vector.ItemType.RawType, out IReader? reader)
            ? reader.Annotation(column, kind)
            : [];

    // Keys count from 1, and 0 is missing.
    private static string? LevelOf(object key, string[] levels) =>
        Convert.ToUInt64(key, CultureInfo.InvariantCulture) switch
        {
            0 => null,
            ulong number when number <= (ulong)levels.Length => levels[number - 1],
            ulong number => $"{number - 1}",
        };

    private sealed class Reader<T> : IReader
        where T : struct
    {
        public Type Type => typeof(T);

        public Func<IEnumerable<object>> Items(DataViewRow cursor, DataViewSchema.Column column)
        {
            if (column.Type is VectorDataViewType)
            {
                Func<VBuffer<T>> vector = Getter<VBuffer<T>>(cursor, column);
                return () => vector().DenseValues().Select(Boxed);
            }

            Func<T> scalar = Getter<T>(cursor, column);
            return () => [Boxed(scalar())];
        }

        public string[] Annotation(DataViewSchema.Column column, string kind)
        {
            VBuffer<T> values = default;
            column.Annotations.GetValue(kind, ref values);
            return
                [.. values.DenseValues().Select(value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")];
        }

        // The cursor reuses the memory of its text.
        private static object Boxed(T value) => value is ReadOnlyMemory<char> text ? text.ToString() : value;

        private static Func<TValue> Getter<TValue>(DataViewRow cursor, DataViewSchema.Column column)
            where TValue : struct
        {
            ValueGetter<TValue> getter = cursor.GetGetter<TValue>(column);
            TValue value = default;
            return () =>
            {
                getter(ref value);
                return value;
            };
        }
    }
}
