using System.Text;

namespace PropensityMatching;

/// <summary>Reads one data set of a SAS transport file.</summary>
internal static class SasTransportReader
{
    private const string Format = "SAS transport";

    /// <summary>Reads the named data set, or with null the only one.</summary>
    public static Table Read(ByteSource source, string? name, Encoding? encoding)
    {
        BinaryInput Open() => new(source, Format, encoding);

        FileFormat.Require(source.Start, FileFormat.SasTransport);
        List<SasMember> members = new SasDirectory(Open()).ReadMembers();
        SasMember chosen = Choose(members, name);

        var formats = new SasFormats();
        if (members.Find(SasFormats.AreIn) is { } labels)
        {
            formats.Add(labels.Read(Open(), new SasFormats()));
        }

        return chosen.Read(Open(), formats);
    }

    private static SasMember Choose(List<SasMember> members, string? name)
    {
        List<SasMember> fitting = members.FindAll(member => name is null
            ? members.Count == 1 || !SasFormats.AreIn(member)
            : member.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        if (fitting is [SasMember only])
        {
            return only;
        }

        string names = Phrases.Names(members.Select(member => member.Name));
        throw new StudyDataException(name is null
            ? $"The transport file holds several data sets: {names}. Pass the name of one to ReadSasTransport."
            : $"The transport file has no single data set {Wording.Quote(name)}. It holds {names}.");
    }
}
