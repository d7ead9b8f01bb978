using System.Net;

namespace PropensityMatching;

/// <summary>
/// Has a .NET Interactive notebook show a type's own text. It would otherwise list the properties, and with them rows
/// of the data. The notebook finds this attribute and its members by their names, so the library needs no reference.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute : Attribute
{
    public Type FormatterSourceType { get; } = typeof(Source);

    internal sealed class Source
    {
        private readonly Formatter[] _formatters = [new("text/plain"), new("text/html")];

        public IEnumerable<object> CreateTypeFormatters() => _formatters;
    }

    internal sealed class Formatter(string mimeType)
    {
        public string MimeType => mimeType;

        public bool Format(object instance, TextWriter writer)
        {
            string? text = instance.ToString();
            writer.Write(mimeType == "text/html" ? $"<pre>{WebUtility.HtmlEncode(text)}</pre>" : text);
            return true;
        }
    }
}
