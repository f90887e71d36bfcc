using Instrument.Core;

namespace Instrument.Acquisition.Devices;

/// <summary>What a source can put out, and the commands that it would be sent. It is known without a connection.</summary>
public sealed record SourceDescription(IReadOnlyList<SourceOutput> Outputs)
{
    /// <summary>Sent at each connection, after the safe commands.</summary>
    public IReadOnlyList<string> StartCommands { get; init; } = [];

    public IReadOnlyList<string> EnableCommands { get; init; } = [];

    public IReadOnlyList<string> SafeCommands { get; init; } = [];

    /// <summary>The output of this name. The place is where the name was given, for an error.</summary>
    public SourceOutput Output(string name, string place) => Outputs.FirstOrDefault(output => output.Name == name)
        ?? throw new InputException(
            $"{place}: the source has no output '{name}'. {Spelling.Hint(name, Outputs.Select(each => each.Name))}");
}
