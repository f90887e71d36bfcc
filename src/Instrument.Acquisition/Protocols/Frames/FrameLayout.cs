using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Binary;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Frames;

/// <summary>A binary frame of fixed length, as a profile describes it: sync bytes, fields, a check.</summary>
internal sealed class FrameLayout
{
    public static readonly IReadOnlyCollection<string> Keys = ["sync", "order", "fields", "checksum", "checksumCoversSync"];

    private readonly List<(BinaryField Field, int Offset)> _readings = [];
    private readonly (BinaryField Field, int Offset)? _counter;
    private readonly Checksum _checksum;
    private readonly int _checkedFrom;
    private readonly bool _lowByteFirst;

    public FrameLayout(YamlValue profile)
    {
        Sync = [.. profile.Required("sync").OneOrMany().Select(value => (byte)value.Integer(0, 255))];
        string order = profile["order"] is { } named ? BinaryField.ReadOrder(named) : "DCBA";
        string check = profile["checksum"]?.Choice([.. Checksum.All.Select(each => each.Name)]) ?? "none";
        _checksum = Checksum.All.First(each => each.Name == check);
        _checkedFrom = profile["checksumCoversSync"]?.Boolean() == true ? 0 : Sync.Length;
        _lowByteFirst = order == "DCBA" || _checksum == Checksum.Modbus;
        Length = Sync.Length;
        foreach (YamlValue entry in profile.Required("fields").Items())
        {
            BinaryField field = new(entry.AllowKeys(["role", .. BinaryField.Keys]), order);
            string role = entry["role"]?.Choice("reading", "counter", "skip") ?? "reading";
            if (role == "counter")
            {
                _counter = (field, Length);
            }
            else if (role == "reading")
            {
                _readings.Add((field, Length));
            }

            Length += field.Size * field.Count;
        }

        Length += _checksum.Size;
        Channels = [.. _readings.SelectMany(reading => reading.Field.Channels)];
        if (Sync.Length == 0 || Channels.Count == 0)
        {
            throw profile.Required(Sync.Length == 0 ? "sync" : "fields").Error("a frame needs at least one sync byte and one reading.");
        }
    }

    public byte[] Sync { get; }

    public int Length { get; }

    public IReadOnlyList<DeviceChannel> Channels { get; }

    /// <summary>Bytes needed to judge a frame: without a check, only the next frame's sync shows that none was lost.</summary>
    public int Needed => Length + (_checksum.Size == 0 ? Sync.Length : 0);

    public double? CounterWrap => _counter is var (counter, _) ? Math.Pow(256, counter.Size) : null;

    public bool IsFrame(ReadOnlySpan<byte> bytes) => bytes.StartsWith(Sync)
        && (_checksum.Size == 0 ? bytes[Length..].StartsWith(Sync) : _checksum.Closes(bytes[_checkedFrom..Length], _lowByteFirst));

    public double? Counter(ReadOnlySpan<byte> frame) => _counter is var (field, offset) ? field.Raw(frame[offset..]) : null;

    public void Read(ReadOnlySpan<byte> frame, Span<double> scan)
    {
        foreach ((BinaryField field, int offset) in _readings)
        {
            field.Read(frame[offset..], scan);
            scan = scan[field.Count..];
        }
    }
}
