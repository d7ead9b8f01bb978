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
}
