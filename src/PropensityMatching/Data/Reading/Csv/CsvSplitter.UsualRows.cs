using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PropensityMatching;

// The fast path, which nearly every row takes.
internal sealed partial class CsvSplitter
{
    // A bit for each place of the block that holds the ASCII character.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Places(Vector128<byte> block, char character) =>
        Vector128.Equals(block, Vector128.Create((byte)character)).ExtractMostSignificantBits();

    // Sixteen characters as bytes, with 255 for any beyond.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Narrow(ReadOnlySpan<ushort> letters) => Vector128.Narrow(
        Vector128.Min(Vector128.Create(letters[..8]), Vector128.Create((ushort)byte.MaxValue)),
        Vector128.Min(Vector128.Create(letters[8..16]), Vector128.Create((ushort)byte.MaxValue)));

    // A row on one line whose quotes each enclose a whole field, sixteen characters at a time. It gives up at any other
    // row, and near the end of the loaded text.
    [MethodImpl(Lanes.Hot)]
    private bool SplitUsualRow()
    {
        const int Block = 16;
        ReadOnlySpan<ushort> loaded = MemoryMarshal.Cast<char, ushort>(_buffer.AsSpan(0, _filled));
        int[] starts = _starts;
        int count = 0;
        bool isInQuotes = false;
        starts[0] = _rowStart;
        for (int at = _rowStart; at + Block < loaded.Length && count + Block < starts.Length; at += Block)
        {
            Vector128<byte> block = Narrow(loaded.Slice(at, Block));
            uint lineFeeds = Places(block, '\n');

            // The bits up to the first line feed, or all of them if there is none.
            uint inRow = lineFeeds ^ (lineFeeds - 1);
            uint quotes = Places(block, '"') & inRow;
            for (uint marks = ((Places(block, delimiter) | lineFeeds) & inRow) | quotes; marks != 0; marks &= marks - 1)
            {
                int offset = BitOperations.TrailingZeroCount(marks);
                int next = at + offset + 1;
                if (((quotes >> offset) & 1) != 0)
                {
                    bool isAtEdge = isInQuotes
                        ? loaded[next] == delimiter || loaded[next] == '\n'
                        : next - 1 == starts[count];
                    if (!isAtEdge)
                    {
                        return false;
                    }

                    isInQuotes = !isInQuotes;
                }
                else if (!isInQuotes)
                {
                    count++;
                    starts[count] = next;
                }
            }

            if (lineFeeds != 0)
            {
                if (!isInQuotes)
                {
                    EndRow(count, starts[count], lines: 1);
                }

                return !isInQuotes;
            }
        }

        return false;
    }
}
