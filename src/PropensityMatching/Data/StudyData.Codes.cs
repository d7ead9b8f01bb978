namespace PropensityMatching;

// Blocks of codes.
public sealed partial class StudyData
{
    /// <summary>
    /// These data with a block of 0/1 columns, one for each code in a long table such as diagnoses or prescriptions.
    /// A formula uses the whole block by its name. It is stored sparsely, so it can have tens of thousands of codes.
    /// </summary>
    /// <remarks>
    /// A row has a code if any record with its key has it. Records whose key is not in these data, and records
    /// without a code, add nothing. The block replaces any column of that name.
    /// </remarks>
    /// <param name="name">The name of the block.</param>
    /// <param name="records">The long table, with a row for each time that a code was recorded.</param>
    /// <param name="key">The column of both tables that says whose record it is.</param>
    /// <param name="code">The column of <paramref name="records"/> that holds the code.</param>
    /// <exception cref="ArgumentException">A name is blank, or the block is named as the key.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="StudyDataException">
    /// A column is absent, a key is missing, or the two tables write their keys differently.
    /// </exception>
    public StudyData WithCodes(string name, StudyData records, string key, string code)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(records);
        ArgumentException.ThrowIfNullOrWhiteSpace(key);
        ArgumentException.ThrowIfNullOrWhiteSpace(code);
        return name == GetColumn(key).Name
            ? throw new ArgumentException("The block would replace its own key. Give it another name.", nameof(name))
            : With(CodeJoin.Build(name, this, records, key, code));
    }

    /// <summary>These data without some codes of a block, such as those that record the treatment itself.</summary>
    /// <param name="name">The block, from <see cref="WithCodes"/>.</param>
    /// <param name="codes">The codes, as their table spells them.</param>
    /// <exception cref="ArgumentException">The name is null, or there is no code or a null one.</exception>
    /// <exception cref="StudyDataException">The column is no block of codes, or lacks one of these.</exception>
    public StudyData WithoutCodes(string name, params string[] codes)
    {
        HashSet<string> unwanted = [.. Require.Some(codes).Select(code => UnicodeText.Compose(code.Trim()))];
        if (GetColumn(name) is not CodesColumn block)
        {
            throw Fault(name, [], "is no block of codes", "Give the name that WithCodes gave the block.");
        }

        // A filter may have removed the last row with a code, but one that the whole lacks is a slip of the pen.
        LevelSet known = ((CodesColumn)Unfiltered(name).Whole.GetColumn(name)).Codes;
        if (unwanted.Except(known.Names).ToArray() is [_, ..] absent)
        {
            throw Fault(block.Name, [], $"has no code {Phrases.Names(absent)}", $"Its codes are {known}.");
        }

        SparseColumn[] kept = [.. block.Indicators.Zip(
            block.Codes.Names, (indicator, code) => unwanted.Contains(code) ? new SparseColumn([]) : indicator)];
        return WithReread(new CodesColumn(block.Name, RowCount, block.Codes, kept));
    }
}
