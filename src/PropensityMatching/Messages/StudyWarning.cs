namespace PropensityMatching;

/// <summary>Something that a reader of the result should know.</summary>
public sealed record StudyWarning
{
    /// <summary>Makes a warning, as a caller's test or a JSON reader may.</summary>
    public StudyWarning(WarningCode code, string message)
    {
        Code = code;
        Message = Require.NotNull(message);
    }

    /// <summary>The kind of warning. Test this, since the wording of messages may change.</summary>
    public WarningCode Code { get; }

    /// <summary>What was found, and what to do about it.</summary>
    public string Message { get; }

    /// <summary>The code and the message.</summary>
    public override string ToString() => $"{Code}: {Message}";
}
