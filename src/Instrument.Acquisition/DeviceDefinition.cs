using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Core.Text;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition;

/// <summary>One instrument on the bench: its profile, where it is plugged in, and what the user changed.</summary>
public sealed record DeviceDefinition(string Name, Profile Profile, string Port)
{
    // What the released recipe has in the place of a simulator's signals, for every other device.
    private const string NoSignals = "||";

    private static readonly string[] SimulatorKeys = ["signals", "common", "faults", "follows"];

    /// <summary>The keys of a stand file's device entry that <see cref="Read"/> understands.</summary>
    public static readonly IReadOnlyCollection<string> Keys =
        ["name", "profile", "port", "settings", "address", .. SerialSettings.Keys, "interval", "timeout", "trace", .. SimulatorKeys];

    /// <summary>The Modbus unit, or the GPIB address behind a Prologix adapter.</summary>
    public int? Address { get; init; } = Profile.Address;

    public SerialSettings Serial { get; init; } = Profile.Serial;

    /// <summary>Seconds between polls, or between the readings of a stream.</summary>
    public double? Interval { get; init; } = Profile.Interval;

    /// <summary>Seconds to wait for a reply or a reading.</summary>
    public double Timeout { get; init; } = Profile.Timeout;

    /// <summary>Logs the bytes both ways.</summary>
    public bool Trace { get; init; }

    /// <summary>A file that is to take the bytes both ways with their times, for the port <c>replay:FILE</c>.</summary>
    public string? Capture { get; init; }

    /// <summary>What opens connections to it.</summary>
    public IDeviceFactory Factory { get; init; } = Profile.Factory;

    /// <summary>What it can put out; null unless it is a source. An output without an accuracy of its own has the profile's.</summary>
    public SourceDescription? Source => Factory.Source is { } source
        ? source with { Outputs = [.. source.Outputs.Select(WithAccuracy)] }
        : null;

    /// <summary>Equal for two definitions that measure the same way. Recordings hold it: a new recipe ends all runs and nulls.</summary>
    public string Fingerprint => Digest.Of(string.Join(
        '\n',
        Name,
        Port,
        FormattableString.Invariant($"{Address}\n{Serial.Baud} {Serial.Format} {Serial.Flow} {Serial.Dtr} {Serial.Rts}"),
        FormattableString.Invariant($"{Interval}\n{Timeout}"),
        Factory.Fingerprint ?? NoSignals,
        Profile.Setup));

    internal DeviceSettings Settings => new()
    {
        Name = Name,
        ProfileName = Profile.Name,
        Profile = Profile.Yaml,
        Port = Profile.NeedsPort ? PortAddress.Parse(Port, Name) : new PortAddress(Port, PortKind.None),
        Address = Address,
        Serial = Serial,
        Interval = Interval,
        Timeout = Timeout,
        Channels = Profile.Channels,
        Trace = Trace,
    };

    internal DeviceLabels Labels => new(Name, Port, new ChannelNames(Profile.Channels, Profile.Unit), Profile.Accuracy);

    /// <summary>Defines a device in code, from a shipped profile, a profile file, or the name of a driver.</summary>
    public static DeviceDefinition Create(
        string name, string profileOrDriver, string? port, DriverRegistry drivers, IReadOnlyDictionary<string, string>? settings = null)
    {
        IEnumerable<SettingValue>? given = settings?.Select(pair => new SettingValue(pair.Key, pair.Value, name));
        Profile profile = ProfileCatalog.Load(profileOrDriver, given, name, drivers: drivers.All);
        DeviceDefinition device = new(name, profile, PortFor(profile, port, name));
        return device.Validate() is { } problem ? throw new InputException($"{name}: {problem}") : device;
    }

    /// <summary>Reads a stand file's device entry. The caller refuses unknown keys, since it adds keys of its own.</summary>
    public static DeviceDefinition Read(YamlValue entry, DriverRegistry drivers)
    {
        YamlValue named = entry.Required("profile");
        IEnumerable<SettingValue>? settings = entry["settings"]?.Entries()
            .Select(value => new SettingValue(value.Key, value.Text(), value.Place));
        Profile profile = ProfileCatalog.Load(named.Text(), settings, named.Place, Path.GetDirectoryName(entry.File) ?? "", drivers.All);
        if (!profile.IsSimulator && SimulatorKeys.Select(key => entry[key]).FirstOrDefault(value => value is not null) is { } stray)
        {
            throw stray.Error("only the profile 'simulator' takes this key.");
        }

        YamlValue? port = profile.NeedsPort ? entry.Required("port") : entry["port"];
        DeviceDefinition device = new(
            entry["name"]?.Text() ?? profile.Name, profile, PortFor(profile, PortText(port), (port ?? entry).Place))
        {
            Address = entry["address"]?.Integer(0, 255) ?? profile.Address,
            Serial = profile.Serial.With(entry),
            Interval = entry["interval"].OptionalSeconds() ?? profile.Interval,
            Timeout = entry["timeout"]?.Seconds() ?? profile.Timeout,
            Trace = entry["trace"]?.Boolean() ?? false,
            Factory = profile.Factory.ForEntry(entry),
        };
        return device.Validate() is { } problem ? throw entry.Error(problem) : device;
    }

    /// <summary>Why this device cannot work with its driver, or null.</summary>
    public string? Validate() => Factory.Validate(Settings);

    private static string? PortText(YamlValue? port) => port?.Text().Split(':', 2) is ["replay", { Length: > 0 } path]
        ? $"replay:{Path.Combine(Path.GetDirectoryName(port.File) ?? "", path)}"
        : port?.Text();

    private static string PortFor(Profile profile, string? port, string place)
    {
        if (profile.NeedsPort)
        {
            return PortAddress.Parse(port ?? "", place).Text;
        }

        return port is null || profile.IsSimulator ? profile.Name : port;
    }

    private SourceOutput WithAccuracy(SourceOutput output) =>
        output.Accuracies.Count == 0 && Profile.Accuracy is { } accuracy ? output with { Accuracies = [accuracy] } : output;
}
