using System.Reflection;

namespace Instrument.Core.Stands;

public static class ProgramVersion
{
    private const int CommitLength = 40;

    /// <summary>The release, and the start of the commit that it was built from.</summary>
    public static string Current { get; } = string.Join(
        '+',
        typeof(ProgramVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion
            .Split('+').Select(part => part.Length == CommitLength ? part[..10] : part));
}
