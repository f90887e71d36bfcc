using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Binary;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Modbus;

/// <summary>Where a Modbus device keeps its readings, and the modes that give each channel its unit.</summary>
internal sealed class RegisterMap
{
    private const int MaxRegisters = 125;

    public RegisterMap(YamlValue profile)
    {
        Groups = [.. profile.Required("registers").OneOrMany().Select(ReadGroup)];
        Channels = [.. Groups.SelectMany(group => group.Field.Channels)];
        if (Channels.Count == 0)
        {
            throw profile.Required("registers").Error("list at least one register.");
        }

        if (profile["modes"]?.AllowKeys("function", "address", "values") is { } modes)
        {
            ModeRead = ReadRequest(modes, Channels.Count);
            Modes = modes.Required("values").Entries().ToDictionary(
                mode => mode.Key, mode => (mode.AllowKeys("unit", "gain")["unit"]?.Text() ?? "", mode["gain"]?.Number() ?? 1));
        }

        RegisterRead[] reads = [.. Groups.Select(group => group.Read),
            .. ModeRead is { } modeRead ? [modeRead] : Array.Empty<RegisterRead>()];
        Marker = reads[^1] with { Count = Enumerable.Range(1, MaxRegisters).First(count => reads.All(read => read.Count != count)) };
    }

    /// <summary>Each is fetched with one request.</summary>
    public IReadOnlyList<(RegisterRead Read, BinaryField Field)> Groups { get; }

    public IReadOnlyList<DeviceChannel> Channels { get; }

    /// <summary>One register for each channel.</summary>
    public RegisterRead? ModeRead { get; }

    public IReadOnlyDictionary<string, (string Unit, double Gain)> Modes { get; } = new Dictionary<string, (string, double)>();

    /// <summary>A request whose reply cannot be mistaken for that to any other.</summary>
    public RegisterRead Marker { get; }

    private static (RegisterRead, BinaryField) ReadGroup(YamlValue group)
    {
        BinaryField field = new(group.AllowKeys(["function", "address", .. BinaryField.Keys]), "ABCD");
        return field.Size % 2 == 0
            ? (ReadRequest(group, field.Size / 2 * field.Count), field)
            : throw group.Required("type").Error("a value in registers has 16, 32 or 64 bits.");
    }

    private static RegisterRead ReadRequest(YamlValue entry, int registers) => registers <= MaxRegisters
        ? new RegisterRead(entry.Required("function").Integer(3, 4), entry.Required("address").Integer(0, 65536 - registers), registers)
        : throw entry.Error($"one request reads at most {MaxRegisters} registers, not {registers}. Split it in two.");
}
