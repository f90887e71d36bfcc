using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Profiles;

/// <summary>An instrument model, checked, and with the user's settings filled in.</summary>
public sealed class Profile
{
    public static readonly IReadOnlyList<string> CommonKeys =
        ["title", "protocol", "usb", "serial", "address", "timeout", "interval", "settings", "unit", "channels", "accuracy", "simulator"];

    // These cannot change a reading, or count through the device's definition, which may override them.
    private static readonly string[] OutsideSetup =
        ["title", "usb", "serial", "address", "timeout", "interval", "settings", "accuracy", "simulator", "greeting", "stop", "local"];

    internal Profile(string name, string file, string text, IEnumerable<SettingValue> given)
    {
        Name = name;
        Settings = new ProfileSettings(YamlFile.Parse(text, file)["settings"], given);
        Text = Settings.Fill(text, file);
        Yaml = YamlFile.Parse(Text, file);
        if (Yaml["protocol"] is null)
        {
            Yaml.AllowKeys([.. CommonKeys, .. ProtocolCatalog.All.SelectMany(protocol => protocol.Keys).Distinct()]);
        }

        ProtocolName = Yaml.Required("protocol").Choice([.. ProtocolCatalog.All.Select(protocol => protocol.Name)]);
        ProtocolEntry entry = ProtocolCatalog.All.First(protocol => protocol.Name == ProtocolName);
        Yaml.AllowKeys([.. CommonKeys, .. entry.Keys]);
        Title = Yaml["title"]?.Text() ?? name;
        UsbIds = [.. Yaml["usb"].OneOrMany().Select(id => id.Text().ToLowerInvariant())];
        Line = new LineSettings().With(Yaml["serial"]?.AllowKeys(LineSettings.Keys));
        Address = Yaml["address"]?.Integer(0, 255);
        Timeout = Yaml["timeout"].OptionalSeconds() ?? 3;
        Interval = Yaml["interval"].OptionalSeconds();
        Unit = Yaml["unit"]?.Text() ?? "";
        Channels = [.. Yaml["channels"].OneOrMany().Select(ReadChannel)];
        Accuracy = Yaml["accuracy"] is { } table ? Accuracy.Read(table, Settings) : null;
        Protocol = entry.Read(Yaml);
        Yaml["simulator"]?.AllowKeys(Simulators.Instruments.InstrumentCatalog.Keys);
    }

    public string Name { get; }

    public string Title { get; }

    /// <summary>The file's text with the settings filled in.</summary>
    public string Text { get; }

    /// <summary>The values that decide what is measured, whatever the file's comments, layout and order of keys.</summary>
    public string Setup => Canonical(Yaml.Entries().Where(entry => !OutsideSetup.Contains(entry.Key)));

    public YamlValue Yaml { get; }

    internal ProfileSettings Settings { get; }

    public string ProtocolName { get; }

    internal IProtocol Protocol { get; }

    /// <summary>VID:PID, or a VID alone, of the USB devices that are likely to be this instrument.</summary>
    public IReadOnlyList<string> UsbIds { get; }

    internal LineSettings Line { get; }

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

    private static string Canonical(IEnumerable<YamlValue> entries) =>
        $"{{{string.Join(',', entries.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => $"{entry.Key}={Canonical(entry)}"))}}}";

    private static string Canonical(YamlValue value) => value.IsMap ? Canonical(value.Entries())
        : value.IsList ? $"[{string.Join(',', value.Items().Select(Canonical))}]"
        : $"{value.Text().Length}:{value.Text()}";

    private DeviceChannel ReadChannel(YamlValue channel) => channel.IsMap
        ? new DeviceChannel(channel.AllowKeys("name", "unit").Required("name").Text(), channel["unit"]?.Text() ?? Unit)
        : new DeviceChannel(channel.Text(), Unit);
}
