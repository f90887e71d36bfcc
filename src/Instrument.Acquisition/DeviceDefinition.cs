using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Protocols.Simulated;
using Instrument.Acquisition.Transports;
using Instrument.Core.Text;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition;

/// <summary>One instrument on the bench: its profile, where it is plugged in, and what the user changed.</summary>
public sealed record DeviceDefinition(string Name, Profile Profile, string Port)
{
    /// <summary>The keys of a stand file's device entry that <see cref="Read"/> understands.</summary>
    public static readonly IReadOnlyCollection<string> Keys =
        ["name", "profile", "port", "settings", "address", .. LineSettings.Keys, "interval", "timeout", "trace", .. Simulation.Keys];

    /// <summary>The Modbus unit, or the GPIB address behind a Prologix adapter.</summary>
    public int? Address { get; init; } = Profile.Address;

    internal LineSettings Line { get; init; } = Profile.Line;

    /// <summary>Seconds between polls, or between the readings of a stream.</summary>
    public double? Interval { get; init; } = Profile.Interval;

    /// <summary>Seconds to wait for a reply or a reading.</summary>
    public double Timeout { get; init; } = Profile.Timeout;

    /// <summary>Logs the bytes both ways.</summary>
    public bool Trace { get; init; }

    internal Simulation Simulation { get; init; } = new();

    /// <summary>Equal for two definitions that measure the same way. Recordings hold it, so a new recipe ends every user's runs and nulls.</summary>
    public string Fingerprint => Digest.Of(FormattableString.Invariant(
        $"{Name}\n{Port}\n{Address}\n{Line.Baud} {Line.Format} {Line.Flow} {Line.Dtr} {Line.Rts}\n{Interval}\n{Timeout}\n{Simulation}\n{Profile.Setup}"));

    /// <summary>Defines a device in code, from a shipped profile, a profile file, or a driver that needs neither profile nor port.</summary>
    public static DeviceDefinition Create(
        string name, string profileOrDriver, string? port, DriverRegistry drivers, IReadOnlyDictionary<string, string>? settings = null)
    {
        Profile profile = ProfileCatalog.Load(profileOrDriver, settings?.Select(pair => new SettingValue(pair.Key, pair.Value, name)), name);
        return new(name, profile, profile.IsSimulator ? profile.Name : PortName.Check(port ?? "", name));
    }

    /// <summary>Reads a stand file's device entry. The caller refuses unknown keys, since it adds keys of its own.</summary>
    public static DeviceDefinition Read(YamlValue entry, DriverRegistry drivers)
    {
        YamlValue named = entry.Required("profile");
        IEnumerable<SettingValue>? settings = entry["settings"]?.Entries().Select(value => new SettingValue(value.Key, value.Text(), value.Place));
        Profile profile = ProfileCatalog.Load(named.Text(), settings, named.Place, Path.GetDirectoryName(entry.File) ?? "");
        if (!profile.IsSimulator && Simulation.Keys.Select(key => entry[key]).FirstOrDefault(value => value is not null) is { } stray)
        {
            throw stray.Error("only the profile 'simulator' takes this key.");
        }

        string port = profile.IsSimulator ? profile.Name : PortName.Check(entry.Required("port").Text(), entry.Required("port").Place);
        DeviceDefinition device = new(entry["name"]?.Text() ?? profile.Name, profile, port)
        {
            Address = entry["address"]?.Integer(0, 255) ?? profile.Address,
            Line = profile.Line.With(entry),
            Interval = entry["interval"].OptionalSeconds() ?? profile.Interval,
            Timeout = entry["timeout"]?.Seconds() ?? profile.Timeout,
            Trace = entry["trace"]?.Boolean() ?? false,
            Simulation = Simulation.Read(entry),
        };
        return profile.Protocol.Objection(device) is { } objection ? throw entry.Error(objection) : device;
    }
}
