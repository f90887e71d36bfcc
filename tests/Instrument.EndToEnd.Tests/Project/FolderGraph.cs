using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Instrument.EndToEnd.Tests.Project;

/// <summary>Which namespaces of an assembly use which, read from its compiled code. A namespace is a folder.</summary>
internal static class FolderGraph
{
    /// <summary>For each namespace, those that it uses, each with one example.</summary>
    public static Dictionary<string, Dictionary<string, string>> Of(string assembly)
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(assembly);
        Dictionary<string, Dictionary<string, string>> uses = [];
        foreach (TypeDefinition type in module.GetTypes().Where(type => FolderOf(type).StartsWith("Instrument")))
        {
            uses.TryAdd(FolderOf(type), []);
            foreach (TypeDefinition used in
                References(type).SelectMany(Parts).OfType<TypeDefinition>().Where(used => FolderOf(used) != FolderOf(type)))
            {
                uses[FolderOf(type)].TryAdd(FolderOf(used), $"{type.FullName} uses {used.FullName}");
            }
        }

        return uses;
    }

    /// <summary>The uses that make one circle; null if there is none.</summary>
    public static string? FindCycle(Dictionary<string, Dictionary<string, string>> uses)
    {
        HashSet<string> clear = [];
        return uses.Keys.Select(folder => Visit([folder])).FirstOrDefault(cycle => cycle is not null);

        string? Visit(string[] path)
        {
            if (Array.IndexOf(path, path[^1]) is var first && first < path.Length - 1)
            {
                return string.Join("; ", path[first..].Zip(path[(first + 1)..], (from, to) => uses[from][to]));
            }

            IEnumerable<string> next = clear.Contains(path[^1]) || !uses.TryGetValue(path[^1], out var used) ? [] : used.Keys;
            string? cycle = next.Select(folder => Visit([.. path, folder])).FirstOrDefault(found => found is not null);
            clear.Add(path[^1]);
            return cycle;
        }
    }

    private static string FolderOf(TypeReference type) => type.DeclaringType is { } outer ? FolderOf(outer) : type.Namespace;

    private static IEnumerable<TypeReference?> References(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(method => method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)),
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).SelectMany(Operands),
    ];

    private static IEnumerable<TypeReference?> Operands(Instruction instruction) => instruction.Operand switch
    {
        TypeReference type => [type],
        GenericInstanceMethod method => [method.DeclaringType, .. method.GenericArguments],
        MemberReference member => [member.DeclaringType],
        _ => [],
    };

    private static IEnumerable<TypeReference?> Parts(TypeReference? type) => type switch
    {
        GenericInstanceType generic => generic.GenericArguments.SelectMany(Parts).Append(generic.ElementType),
        TypeSpecification wrapped => Parts(wrapped.ElementType),
        _ => [type],
    };
}
