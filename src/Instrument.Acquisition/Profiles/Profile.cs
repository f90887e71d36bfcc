using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Profiles;

/// <summary>An instrument model, checked, and with the user's settings filled in.</summary>
public sealed class Profile
{
    public static readonly IReadOnlyList<string> CommonKeys =
        ["title", "protocol", "usb", "serial", "address", "timeout", "interval", "settings", "unit", "channels", "accuracy", "simulator",
            "checked"];

    // These cannot change a reading, or count through the device's definition, which may override them.
    private static readonly string[] OutsideSetup =
        ["title", "usb", "serial", "address", "timeout", "interval", "settings", "accuracy", "simulator", "greeting", "stop", "local",
            "checked", "underload", "releasePort", "fixedWidth"];

    // These shipped patterns have been widened since their release. They read the old lines alike, so recordings carry on.
    private static readonly Dictionary<string, string> ReleasedPatterns = new()
    {
        [@"^S [SD] +(?<mass>-? *\d+(\.\d+)?) +(?<unit>[^ ]+)$"] = @"^S [SD] +(?<mass>-? *\d+(\.\d+)?) (?<unit>[^ ]+)$",
        ["^(ST|US|QT),(?<mass>[-+][0-9.]{8,9})(?<unit>[ A-Za-z%]{3})$"] = "^(ST|US|QT),(?<mass>[-+][0-9.]{8})(?<unit>[ A-Za-z%]{3})$",
    };

    internal Profile(string name, string file, string text, IEnumerable<SettingValue> given, IReadOnlyList<IDriver>? drivers = null)
    {
        drivers ??= StandardDrivers.All;
        Name = name;
        Settings = new ProfileSettings(YamlFile.Parse(text, file)["settings"], given);
        Text = Settings.Fill(text, file);
        Yaml = YamlFile.Parse(Text, file);
        if (Yaml["protocol"] is null)
        {
            Yaml.AllowKeys([.. CommonKeys, .. drivers.SelectMany(driver => driver.Keys).Distinct()]);
        }

        ProtocolName = Yaml.Required("protocol").Choice([.. drivers.Select(driver => driver.Name)]);
        IDriver chosen = drivers.First(driver => driver.Name == ProtocolName);
        Yaml.AllowKeys([.. CommonKeys, .. chosen.Keys]);
        NeedsPort = chosen.NeedsPort;
        Title = Yaml["title"]?.Text() ?? name;
        CheckedAgainst = Yaml["checked"]?.Choice("captures", "driver", "manual");
        UsbIds = [.. Yaml["usb"].OneOrMany().Select(id => id.Text().ToLowerInvariant())];
        Serial = new SerialSettings().With(Yaml["serial"]?.AllowKeys(SerialSettings.Keys));
        Address = Yaml["address"]?.Integer(0, 255);
        Timeout = Yaml["timeout"].OptionalSeconds() ?? 3;
        Interval = Yaml["interval"].OptionalSeconds();
        Unit = Yaml["unit"]?.Text() ?? "";
        Channels = [.. Yaml["channels"].OneOrMany().Select(ReadChannel)];
        Accuracy = Yaml["accuracy"] is { } table ? AccuracyTable.Read(table, Settings) : null;
        Factory = chosen.Configure(Yaml);
        Yaml["simulator"]?.AllowKeys("model", "line", "identity", "answers");
    }

    public string Name { get; }

    public string Title { get; }

    /// <summary>The file's text with the settings filled in.</summary>
    public string Text { get; }

    /// <summary>The values that decide what is measured, whatever the file's comments, layout and order of keys.</summary>
    public string Setup => Canonical(Yaml.Entries().Where(DecidesReadings));

    /// <summary>
    /// What a shipped profile was compared with: <c>captures</c>, <c>driver</c> or <c>manual</c>. Null if it does not say.
    /// </summary>
    public string? CheckedAgainst { get; }

    public YamlValue Yaml { get; }

    public ProfileSettings Settings { get; }

    public string ProtocolName { get; }

    /// <summary>False for a driver that finds its instrument by itself, so that several devices can do without a port.</summary>
    public bool NeedsPort { get; }

    internal IDeviceFactory Factory { get; }

    /// <summary>VID:PID, or a VID alone, of the USB devices that are likely to be this instrument.</summary>
    public IReadOnlyList<string> UsbIds { get; }

    public SerialSettings Serial { get; }

    public int? Address { get; }

    /// <summary>Seconds to wait for a reply or a reading.</summary>
    public double Timeout { get; }

    public double? Interval { get; }

    /// <summary>The unit of channels that name none.</summary>
    public string Unit { get; }

    /// <summary>Names and units for the first channels; the protocol knows how many there are.</summary>
    public IReadOnlyList<DeviceChannel> Channels { get; }

    public Accuracy? Accuracy { get; }

    /// <summary>The in-process simulator, which needs no port.</summary>
    public bool IsSimulator => ProtocolName == "simulator";

    private static string Canonical(IEnumerable<YamlValue> entries)
    {
        IEnumerable<YamlValue> ordered = entries.OrderBy(entry => entry.Key, StringComparer.Ordinal);
        return $"{{{string.Join(',', ordered.Select(entry => $"{entry.Key}={Canonical(entry)}"))}}}";
    }

    private static string Canonical(YamlValue value) => value switch
    {
        { IsMap: true } => Canonical(value.Entries()),
        { IsList: true } => $"[{string.Join(',', value.Items().Select(Canonical))}]",
        _ => Canonical(ReleasedPatterns.GetValueOrDefault(value.Text(), value.Text())),
    };

    private static string Canonical(string text) => $"{text.Length}:{text}";

    // An empty terminator is none, as before the key existed.
    private static bool DecidesReadings(YamlValue entry) =>
        !OutsideSetup.Contains(entry.Key) && !(entry.Key == "terminator" && entry.Text().Length == 0);

    private DeviceChannel ReadChannel(YamlValue channel) => channel.IsMap
        ? new DeviceChannel(channel.AllowKeys("name", "unit").Required("name").Text(), channel["unit"]?.Text() ?? Unit)
        : new DeviceChannel(channel.Text(), Unit);
}
