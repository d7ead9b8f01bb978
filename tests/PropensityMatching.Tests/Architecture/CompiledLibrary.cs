using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Text.RegularExpressions;

namespace PropensityMatching.Tests;

/// <summary>
/// Which of the library's types refer to which, read from the compiled assembly: base types, fields, signatures, and
/// every token in every method body. Nested and compiler-made types count as the type that holds them.
/// </summary>
internal sealed partial class CompiledLibrary
{
    private const string SourceFolder = "src/PropensityMatching/";
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public
        | BindingFlags.NonPublic;

    private static readonly Assembly Assembly = typeof(Study).Assembly;

    private static readonly Dictionary<short, OpCode> OpCodesByValue = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    public CompiledLibrary()
    {
        Homes = FindHomes();
        using FileStream symbols = File.OpenRead(Path.ChangeExtension(Assembly.Location, "pdb"));
        using var provider = MetadataReaderProvider.FromPortablePdbStream(symbols);
        MetadataReader reader = provider.GetMetadataReader();
        Uses = [.. Assembly.GetTypes().Where(type => Homes.ContainsKey(Outermost(type)))
            .SelectMany(type => UsesBy(type, reader))];
    }

    /// <summary>
    /// The file that declares each type, below the source folder; for a partial type, the one with its name.
    /// </summary>
    public Dictionary<Type, string> Homes { get; }

    public Use[] Uses { get; }

    private static Dictionary<Type, string> FindHomes()
    {
        string root = Repository.PathOf(SourceFolder);
        ILookup<string, string> filesByType = (
            from path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            from declaration in Declaration().Matches(File.ReadAllText(path))
            select (Name: declaration.Groups["name"].Value, File: Path.GetRelativePath(root, path).Replace('\\', '/'))
        ).ToLookup(entry => entry.Name, entry => entry.File);

        return (
            from type in Assembly.GetTypes()
            let name = type.Name.Split('`')[0]
            where !type.IsNested && filesByType.Contains(name)
            select (type, filesByType[name].MaxBy(file => Path.GetFileNameWithoutExtension(file) == name)!)
        ).ToDictionary();
    }

    private static Type Outermost(Type type) => type.DeclaringType is Type outer ? Outermost(outer) : type;

    private static IEnumerable<Type> PartsOf(Type type) =>
        type.HasElementType ? PartsOf(type.GetElementType()!)
        : type.IsGenericParameter ? []
        : type.IsConstructedGenericType
            ? type.GenericTypeArguments.SelectMany(PartsOf).Append(type.GetGenericTypeDefinition())
        : [type];

    private static IEnumerable<Type> TypesIn(MemberInfo member) =>
        member switch
        {
            Type type => [type],
            FieldInfo field => [field.DeclaringType!, field.FieldType],
            MethodInfo method =>
                [method.DeclaringType!, method.ReturnType, .. ParameterTypes(method), .. method.GetGenericArguments()],
            _ => [member.DeclaringType!, .. ParameterTypes((MethodBase)member)],
        };

    private static IEnumerable<Type> ParameterTypes(MethodBase method) =>
        method.GetParameters().Select(parameter => parameter.ParameterType);

    private static IEnumerable<MemberInfo> MembersUsedBy(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        Type[] typeArguments = method.DeclaringType!.GetGenericArguments();
        Type[] methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : [];
        for (int at = 0; at < code.Length;)
        {
            OpCode instruction = OpCodesByValue[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += instruction.Size;
            if (instruction.OperandType
                is OperandType.InlineMethod or OperandType.InlineField or OperandType.InlineType
                    or OperandType.InlineTok)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at), typeArguments, methodArguments)!;
            }

            at += instruction.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }

    private static string? FileOf(MethodBase method, MetadataReader symbols)
    {
        DocumentHandle document = symbols
            .GetMethodDebugInformation(MetadataTokens.MethodDefinitionHandle(method.MetadataToken))
            .Document;
        return document.IsNil
            ? null
            : symbols.GetString(symbols.GetDocument(document).Name).Replace('\\', '/').Split(SourceFolder)[^1];
    }

    [GeneratedRegex(
        @"^(?:public|internal) (?:(?:\w+ )*(?:class|struct|record|enum|interface) (?<name>\w+)"
            + @"|delegate .+? (?<name>\w+)(?:<\w+>)?\()",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    private IEnumerable<Use> UsesBy(Type type, MetadataReader symbols)
    {
        Type user = Outermost(type);
        IEnumerable<Use> Of(string file, IEnumerable<Type> types) =>
            types.SelectMany(PartsOf).Select(Outermost).Where(Homes.ContainsKey)
                .Select(used => new Use(user, file, used));

        // What the compiler makes for a lambda or an iterator has no file, but its methods have.
        bool isWritten = !type.Name.StartsWith('<');
        Type[] ofShape = isWritten
            ? [.. type.GetInterfaces(), type.BaseType ?? type, .. type.GetFields(Declared).SelectMany(TypesIn)]
            : [];
        IEnumerable<Use> ofMethods =
            from method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared))
            let file = FileOf(method, symbols)
            where file is not null || method.IsAbstract
            from use in Of(file ?? Homes[user], MembersUsedBy(method).Append(method).SelectMany(TypesIn))
            select use;
        return Of(Homes[user], ofShape).Concat(ofMethods).Distinct();
    }

    /// <summary>A reference to one type from code of another, which stands in the given file.</summary>
    internal sealed record Use(Type User, string File, Type Used);
}
