using DocumentFormat.OpenXml.Wordprocessing;
using Line = DocumentFormat.OpenXml.Wordprocessing.TableRow;

namespace PropensityMatching;

/// <summary>
/// A flow diagram as a table, so that its text can be edited. The flow runs down the line between the first two
/// columns, over which the rows that remain stand, and removals branch off to the last column.
/// </summary>
internal static class WordFlow
{
    private static readonly int[] Widths = [2_200, 2_200, 400, 4_400];

    public static Table Of(FlowBox[] boxes)
    {
        Table table = WordPage.Grid("Flow", Widths);
        for (int index = 0; index < boxes.Length; index++)
        {
            if (index > 0)
            {
                table.AppendChild(Row(Stem(), Blank(1..)));
            }

            table.AppendChild(boxes[index].IsRemoval
                ? Row(Stem(), Branch(), Box(boxes[index], 3..))
                : Row(Box(boxes[index], ..2), Blank(2..)));
        }

        return table;
    }

    private static Line Row(params TableCell[] cells) =>
        new(cells) { TableRowProperties = new TableRowProperties(new CantSplit()) };

    private static TableCell Blank(Range columns) => WordPage.Cell(Widths[columns], WordText.Paragraph("FlowGap", ""));

    private static TableCell Stem()
    {
        TableCell cell = Blank(..1);
        cell.TableCellProperties!.TableCellBorders = new() { RightBorder = WordPage.Rule<RightBorder>() };
        return cell;
    }

    private static TableCell Branch()
    {
        TableCell cell = WordPage.Cell(Widths[1..3], WordText.Paragraph("FlowBranch", ""));
        cell.TableCellProperties!.TableCellVerticalAlignment = new() { Val = TableVerticalAlignmentValues.Center };
        return cell;
    }

    private static TableCell Box(FlowBox box, Range columns)
    {
        Paragraph text =
            WordText.Paragraph("FlowText", box.IsRemoval ? WordText.Run(box.Text) : WordText.Bold(box.Text));
        TableCell cell = box.Counts.Length > 0
            ? WordPage.Cell(Widths[columns], text, WordText.Paragraph("FlowText", box.Counts))
            : WordPage.Cell(Widths[columns], text);
        cell.TableCellProperties!.TableCellBorders = new()
        {
            TopBorder = WordPage.Rule<TopBorder>(),
            LeftBorder = WordPage.Rule<LeftBorder>(),
            BottomBorder = WordPage.Rule<BottomBorder>(),
            RightBorder = WordPage.Rule<RightBorder>(),
        };
        return cell;
    }
}
