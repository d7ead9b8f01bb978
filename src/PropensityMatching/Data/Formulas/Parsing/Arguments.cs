namespace PropensityMatching;

/// <summary>A call's arguments, matched to its parameters as R does: by name or its start, then by position.</summary>
internal sealed class Arguments
{
    private readonly Dictionary<string, Syntax> _given = [];
    private readonly Syntax _call;
    private readonly FormulaScanner _scanner;
    private readonly string[] _parameters;

    public Arguments(Syntax call, FormulaScanner scanner, params string[] parameters)
    {
        _call = call;
        _scanner = scanner;
        _parameters = parameters;
        foreach (Syntax argument in call.Operands.OrderBy(argument => argument.ArgumentName is null))
        {
            string parameter = argument.ArgumentName is string name ? Named(name, argument) : FirstFree(argument);
            if (!_given.TryAdd(parameter, argument))
            {
                throw Error(argument, $"is given '{parameter}' twice.");
            }
        }
    }

    public Syntax? Optional(string parameter) => _given.GetValueOrDefault(parameter);

    public Syntax Required(string parameter) => Optional(parameter) ?? throw Error(_call, $"needs '{parameter}'.");

    /// <summary>TRUE or FALSE, or R's T or F.</summary>
    public bool Flag(string parameter, bool byDefault) => Optional(parameter) switch
    {
        null => byDefault,
        { Kind: SyntaxKind.Flag or SyntaxKind.Column, Symbol: "TRUE" or "T" } => true,
        { Kind: SyntaxKind.Flag or SyntaxKind.Column, Symbol: "FALSE" or "F" } => false,
        Syntax other => throw Error(other, $"needs TRUE or FALSE for '{parameter}'."),
    };

    public int? WholeNumber(string parameter, int least, int most) => Optional(parameter) switch
    {
        null => null,
        { Kind: SyntaxKind.Number, Number: double number }
            when double.IsInteger(number) && number >= least && number <= most => (int)number,
        Syntax other => throw Error(other, $"needs a whole number from {least} to {most} for '{parameter}'."),
    };

    /// <summary>An error whose cause is worded to follow the function's name.</summary>
    public ArgumentException Error(Syntax at, string cause) => _scanner.Error(at.Position, $"{_call.Symbol}() {cause}");

    private string Named(string name, Syntax argument)
    {
        string[] fitting = Array.FindAll(_parameters, known => known.StartsWith(name, StringComparison.Ordinal));
        return fitting is [string only]
            ? only
            : throw Error(argument, $"has no argument {Wording.Quote(name)}. {Usage()} To compare, write '=='.");
    }

    private string FirstFree(Syntax argument) =>
        Array.Find(_parameters, parameter => !_given.ContainsKey(parameter))
        ?? throw Error(argument, $"is given too many arguments. {Usage()}");

    private string Usage() => $"It takes {string.Join(", ", _parameters)}.";
}
