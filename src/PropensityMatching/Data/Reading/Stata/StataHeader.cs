using System.Globalization;
using System.Text;

namespace PropensityMatching;

/// <summary>Reads all that comes before the data in a Stata file.</summary>
internal sealed class StataHeader
{
    private const int OldLabelAndTimeLength = 81 + 18;
    private const int MapLength = 14 * 8;

    private readonly BinaryInput _input;

    public StataHeader(BinaryInput input)
    {
        _input = input;
        Release = ReadRelease();
        ReadByteOrder();

        long variables = Within("K", () => input.TakeUnsigned(Release.VariableCount));
        RowCount = Within("N", () => input.TakeUnsigned(Release.RowCount));
        SkipRestOfHeader();

        input.Part = "description of the variables";
        input.RequireRoom(variables, Release.Name + Release.Label);
        Variables = Within("variable_types", () => ReadTypes((int)variables));
        ReadEach("varnames", Release.Name, (variable, text) => variable.Name = text.Length > 0
            ? UnicodeText.Compose(text)
            : throw input.Damaged("a variable has no name"));
        Skip("sortlist", (variables + 1) * Release.VariableCount);
        ReadEach("formats", Release.Format, (variable, text) => variable.Format = text);
        ReadEach("value_label_names", Release.Name, (variable, text) => variable.LabelSet = text);
        ReadEach("variable_labels", Release.Label, (variable, text) => variable.Label = text);
        SkipCharacteristics();
    }

    public StataRelease Release { get; }

    /// <summary>As the file states it, and not yet checked.</summary>
    public long RowCount { get; }

    public StataVariable[] Variables { get; }

    /// <summary>Steps over a tag such as "data" or "/data", in the releases that have them.</summary>
    public void ExpectTag(string tag)
    {
        if (Release.HasTags)
        {
            _input.Expect(Encoding.ASCII.GetBytes($"<{tag}>"));
        }
    }

    private StataRelease ReadRelease()
    {
        int number;
        bool hasTags = _input.Accept("<stata_dta>"u8);
        if (hasTags)
        {
            _input.Expect("<header><release>"u8);
            if (!int.TryParse(_input.TakeText(3), CultureInfo.InvariantCulture, out number) || number < 117)
            {
                throw _input.Damaged("the release is not valid");
            }

            _input.Expect("</release>"u8);
        }
        else
        {
            number = (int)_input.TakeUnsigned(1);
        }

        return number is >= StataRelease.Oldest and <= StataRelease.Newest
            ? new StataRelease(number)
            : throw new StudyDataException(
                $"The Stata file is in release {number} of the format, and only {StataRelease.Oldest} to "
                + $"{StataRelease.Newest} are read. In Stata, save it with saveold, version(14), or export it as CSV.");
    }

    private void ReadByteOrder()
    {
        if (Release.HasTags)
        {
            _input.IsBigEndian = _input.Accept("<byteorder>MSF"u8);
            _input.Expect(_input.IsBigEndian ? "</byteorder>"u8 : "<byteorder>LSF</byteorder>"u8);
        }
        else
        {
            // The file type and an unused byte follow.
            _input.IsBigEndian = _input.Take(3)[0] == 1;
        }
    }

    private void SkipRestOfHeader()
    {
        if (!Release.HasTags)
        {
            _input.Skip(OldLabelAndTimeLength);
            return;
        }

        Within("label", () => _input.TakeText(_input.TakeUnsigned(Release.DataLabelLength)));
        Within("timestamp", () => _input.TakeText(_input.TakeUnsigned(1)));
        ExpectTag("/header");

        // The sections are read in order, so their offsets are not needed.
        Skip("map", MapLength);
    }

    private StataVariable[] ReadTypes(int count)
    {
        var variables = new StataVariable[count];
        for (int i = 0; i < count; i++)
        {
            (StataType type, int width) = Release.Decode(_input.TakeUnsigned(Release.TypeCode))
                ?? throw _input.Damaged($"variable {i + 1} has an unknown type");
            variables[i] = new StataVariable(type, width, Release);
        }

        return variables;
    }

    private void ReadEach(string tag, int width, Action<StataVariable, string> set)
    {
        ExpectTag(tag);
        foreach (StataVariable variable in Variables)
        {
            set(variable, _input.TakeText(width));
        }

        ExpectTag("/" + tag);
    }

    private void SkipCharacteristics()
    {
        _input.Part = "notes";
        if (!Release.HasTags)
        {
            // Each has a type and a length, and type 0 ends them.
            for (long type = 1; type != 0;)
            {
                type = _input.TakeUnsigned(1);
                _input.Skip(_input.TakeUnsigned(4));
            }

            return;
        }

        ExpectTag("characteristics");
        while (_input.Accept("<ch>"u8))
        {
            _input.Skip(_input.TakeUnsigned(4));
            ExpectTag("/ch");
        }

        ExpectTag("/characteristics");
    }

    private void Skip(string tag, long length)
    {
        ExpectTag(tag);
        _input.Skip(length);
        ExpectTag("/" + tag);
    }

    private T Within<T>(string tag, Func<T> read)
    {
        ExpectTag(tag);
        T content = read();
        ExpectTag("/" + tag);
        return content;
    }
}
