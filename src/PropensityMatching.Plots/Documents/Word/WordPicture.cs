using DocumentFormat.OpenXml.Packaging;
using Art = DocumentFormat.OpenXml.Drawing;
using Pictures = DocumentFormat.OpenXml.Drawing.Pictures;
using Placing = DocumentFormat.OpenXml.Drawing.Wordprocessing;
using Word = DocumentFormat.OpenXml.Wordprocessing;

namespace PropensityMatching;

/// <summary>A plot as a PNG picture, at over 300 dots to the inch.</summary>
internal sealed class WordPicture
{
    private const int Magnification = 3;
    private const string PictureKind = "http://schemas.openxmlformats.org/drawingml/2006/picture";

    // Drawings are measured in English metric units, 635 to a twentieth of a point.
    private const double Widest = 635 * 0.9 * WordPage.TextWidth;
    private const double Tallest = 635 * 0.88 * WordPage.TextHeight;

    private readonly byte[] _png;
    private readonly int _number;
    private readonly long _width;
    private readonly long _height;

    public WordPicture(Figure figure, int number)
    {
        figure.ScaleFactor = Magnification;
        _png = figure.GetImageBytes(
            Magnification * Figure.Width, Magnification * figure.Height, ScottPlot.ImageFormat.Png);
        _number = number;
        double unitsInPixel = Math.Min(Widest / Figure.Width, Tallest / figure.Height);
        _width = (long)(unitsInPixel * Figure.Width);
        _height = (long)(unitsInPixel * figure.Height);
    }

    private string Id => $"figure{Display.Plain(_number)}";

    public void AddTo(MainDocumentPart main)
    {
        using var content = new MemoryStream(_png);
        main.AddImagePart(ImagePartType.Png, Id).FeedData(content);
    }

    /// <summary>The picture's place in a line of text.</summary>
    public Word.Drawing Inline(string description)
    {
        var picture = new Pictures.Picture(
            new Pictures.NonVisualPictureProperties(
                new Pictures.NonVisualDrawingProperties { Id = 0, Name = $"{Id}.png" },
                new Pictures.NonVisualPictureDrawingProperties()),
            new Pictures.BlipFill(new Art.Blip { Embed = Id }, new Art.Stretch(new Art.FillRectangle())),
            new Pictures.ShapeProperties(
                new Art.Transform2D(new Art.Offset { X = 0, Y = 0 }, new Art.Extents { Cx = _width, Cy = _height }),
                new Art.PresetGeometry(new Art.AdjustValueList()) { Preset = Art.ShapeTypeValues.Rectangle }));
        return new Word.Drawing(new Placing.Inline(
            new Placing.Extent { Cx = _width, Cy = _height },
            new Placing.DocProperties { Id = (uint)_number, Name = Id, Description = Display.OnOneLine(description) },
            new Art.Graphic(new Art.GraphicData(picture) { Uri = PictureKind })));
    }
}
