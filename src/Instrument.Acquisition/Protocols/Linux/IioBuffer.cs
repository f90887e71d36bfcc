using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Binary;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Protocols.Linux;

/// <summary>
/// An IIO device that fills a buffer by its own clock. A full buffer drops scans in silence, which only its time stamps show.
/// </summary>
internal sealed class IioBuffer(DeviceContext context, Sysfs device, SysfsInput[] inputs) : IDeviceConnection
{
    private const string Timestamp = "timestamp";
    private const int ScansInBuffer = 16384;
    private const double Tick = 0.25;

    private readonly byte[] _received = new byte[16384];
    private readonly ByteQueue _queue = new(2 * 16384);
    private readonly LossCounter _losses = new(context.Writer, secondsPerTick: 1e-9);
    private readonly double[] _scan = new double[inputs.Length];
    private readonly string _buffer = device.Has("buffer/enable") ? "buffer" : "buffer0";
    private readonly Dictionary<string, IioElement> _elements = [];
    private (SysfsInput Input, IioElement Element, (double, double) Conversion)[] _fields = [];
    private DeviceFile? _file;
    private int _scanSize;
    private long? _firstStamp;
    private double _lastBytes = context.Clock.Now;

    public static IEnumerable<SysfsInput> Inputs(Sysfs device) =>
        Keys(device).Where(key => key != Timestamp).Select(key => SysfsInput.OfIio(device, key, $"in_{key}_raw"));

    public IioBuffer Start(string node, string rate, string trigger)
    {
        // The node can be opened only once, so a program that is using the device is not disturbed.
        _file = new DeviceFile(node);
        try
        {
            device.Write($"{_buffer}/enable", "0");
            WriteIfGiven("trigger/current_trigger", trigger);
            WriteIfGiven("sampling_frequency", rate);
            LayOut();
            _fields = [.. inputs.Select(input => (input, _elements[input.Key], input.Conversion(device)))];
            device.Write($"{_buffer}/length", $"{ScansInBuffer}");
            context.Writer.Describe(device.Name, [.. inputs.Select(input => input.Channel)], null);
            device.Write($"{_buffer}/enable", "1");
            return this;
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public void Read()
    {
        int count = _file!.Read(_received, Tick);
        _lastBytes = count > 0 ? context.Clock.Now : _lastBytes;
        if (context.Clock.Now - _lastBytes > context.Device.Timeout)
        {
            throw new DeviceException(
                DeviceState.Silent, $"The buffer of {device.Port} stays empty. Most converters need a trigger; set its name.");
        }

        _queue.Append(_received.AsSpan(0, count));
        for (; _queue.Bytes.Length >= _scanSize; _queue.Skip(_scanSize))
        {
            Deliver(_queue.Bytes);
        }
    }

    public void Dispose()
    {
        try
        {
            device.Write($"{_buffer}/enable", "0");
        }
        catch (DeviceException)
        {
            // The device has gone.
        }

        _file!.Dispose();
    }

    private static string Elements(Sysfs device) => device.Has("scan_elements") ? "scan_elements" : "buffer0";

    private static IEnumerable<string> Keys(Sysfs device) => device.Files(Elements(device))
        .Where(name => name.StartsWith("in_", StringComparison.Ordinal) && name.EndsWith("_en", StringComparison.Ordinal))
        .Select(name => name["in_".Length..^"_en".Length]);

    private void WriteIfGiven(string name, string value)
    {
        if (value.Length > 0)
        {
            device.Write(name, value);
        }
    }

    // Elements come in the order of their indices, each aligned to its own size. A scan is padded to its largest.
    private void LayOut()
    {
        string folder = Elements(device);
        foreach (string key in Keys(device).OrderBy(key => device.Value($"{folder}/in_{key}_index")))
        {
            bool isWanted = key == Timestamp || inputs.Any(input => input.Key == key);
            device.Write($"{folder}/in_{key}_en", isWanted ? "1" : "0");
            if (isWanted)
            {
                string type = device.Text($"{folder}/in_{key}_type") ?? "";
                IioElement element = IioElement.Parse(type)
                    ?? throw DeviceException.Refused($"{device.Port} stores {key} as '{type}', which cannot be read.");
                _elements[key] = element with { Offset = RoundUp(_scanSize, element.Size) };
                _scanSize = _elements[key].Offset + element.Size;
            }
        }

        _scanSize = RoundUp(_scanSize, _elements.Values.Max(element => element.Size));

        static int RoundUp(int bytes, int size) => (bytes + size - 1) / size * size;
    }

    private void Deliver(ReadOnlySpan<byte> scan)
    {
        long? stamp = _elements.GetValueOrDefault(Timestamp)?.Read(scan);
        _firstStamp ??= stamp;
        for (int i = 0; i < _fields.Length; i++)
        {
            (SysfsInput input, IioElement element, (double, double) conversion) = _fields[i];
            long code = element.Read(scan);
            _scan[i] = element.IsEndCode(code) ? double.PositiveInfinity : input.Convert(code, conversion);
        }

        if (_losses.Admit(null, stamp - _firstStamp))
        {
            context.Writer.Add(_scan);
        }
    }
}
