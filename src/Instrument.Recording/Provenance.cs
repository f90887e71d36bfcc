using Instrument.Core.Stands;

namespace Instrument.Recording;

/// <summary>A text that held from some time on.</summary>
public readonly record struct Label(DateTimeOffset Since, string? Text);

/// <summary>Whose readings were taken when: the changes of the device under test, and of each device's identity.</summary>
public sealed class Provenance
{
    private readonly List<Label> _items = [];
    private readonly Dictionary<string, List<Label>> _identities = [];

    /// <summary>The first holds since ever; each later one is a change.</summary>
    public IReadOnlyList<Label> Items => _items;

    public static Provenance Read(RecordingReader recording)
    {
        Provenance provenance = new();
        foreach (StoredSetting setting in recording.Settings(SettingKinds.Details))
        {
            provenance.NoteItem(setting.Read<StandDetails>()?.DeviceUnderTest, setting.Time);
        }

        foreach (StoredSetting setting in recording.Settings(SettingKinds.Device))
        {
            provenance.NoteIdentity(setting.Name, setting.Read<RecordedDevice>()?.Identity, setting.Time);
        }

        return provenance;
    }

    public static string? At(IReadOnlyList<Label> labels, DateTimeOffset time) => labels.LastOrDefault(label => label.Since <= time).Text;

    /// <summary>The first holds since ever; each later one is another instrument.</summary>
    public IReadOnlyList<Label> Identities(string device) => _identities.GetValueOrDefault(device) ?? [];

    /// <summary>Returns whether it is a change.</summary>
    public bool NoteItem(string? item, DateTimeOffset time) => Note(_items, item, time);

    /// <summary>Returns whether it is a change. A device that does not say who it is changes nothing.</summary>
    public bool NoteIdentity(string device, string? identity, DateTimeOffset time)
    {
        _identities.TryAdd(device, []);
        return identity is not null && Note(_identities[device], identity, time);
    }

    public bool IsAnotherInstrument(string device, string? identity) =>
        identity is not null && Identities(device) is [.., var last] && last.Text != identity;

    public bool ItemChangedAfter(DateTimeOffset? time) => _items is [.., var last] && last.Since > time;

    public bool InstrumentChangedAfter(IEnumerable<string> devices, DateTimeOffset? time) =>
        devices.Any(device => Identities(device) is [.., var last] && last.Since > time);

    private static bool Note(List<Label> labels, string? text, DateTimeOffset time)
    {
        if (labels is [.., var last] && last.Text == text)
        {
            return false;
        }

        labels.Add(new(labels.Count == 0 ? DateTimeOffset.MinValue : time, text));
        return labels.Count > 1;
    }
}
