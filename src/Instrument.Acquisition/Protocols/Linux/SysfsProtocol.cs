using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Linux;

/// <summary>Converters and sensors that the Linux kernel drives: its IIO and hwmon devices.</summary>
internal sealed record SysfsProtocol : IDeviceFactory
{
    public static readonly IReadOnlyCollection<string> HwmonKeys = ["inputs", "fastest"];
    public static readonly IReadOnlyCollection<string> IioKeys = [.. HwmonKeys, "buffered", "rate", "trigger"];

    private readonly PortKind _kind;
    private readonly string[] _inputs;
    private readonly Pacing _pacing;
    private readonly bool _isBuffered;
    private readonly string _rate;
    private readonly string _trigger;

    public SysfsProtocol(PortKind kind, YamlValue profile)
    {
        _kind = kind;
        _inputs = (profile["inputs"]?.Text() ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        _pacing = Pacing.Read(profile);
        _isBuffered = profile["buffered"]?.Boolean() ?? false;
        _rate = profile["rate"]?.Text() ?? "";
        _trigger = profile["trigger"]?.Text() ?? "";
    }

    public string Root { get; init; } = Sysfs.Root;

    public static string Parent(string root, PortKind kind) => Path.Combine(root, kind == PortKind.Iio ? "bus/iio/devices" : "class/hwmon");

    public string? Validate(DeviceSettings device) => device.Port.Kind == _kind
        ? DeviceChecks.NoAddress(device) ?? (_isBuffered ? DeviceChecks.NoPolling(device) : null)
        : $"the profile '{device.ProfileName}' needs a port such as {(_kind == PortKind.Iio ? "iio:ads1115" : "hwmon:lm75")}. "
            + "'instrument ports' lists them.";

    public IDeviceConnection Open(DeviceContext context)
    {
        Sysfs device = Sysfs.Find(Parent(Root, _kind), context.Device.Port);
        if (_isBuffered)
        {
            string node = Path.GetFullPath(Path.Combine(Root, "../dev", Path.GetFileName(device.Folder)));
            return new IioBuffer(context, device, Choose(device, IioBuffer.Inputs(device))).Start(node, _rate, _trigger);
        }

        if (_rate.Length > 0)
        {
            device.Write("sampling_frequency", _rate);
        }

        // Faster polls than the chip's own pace would repeat a value.
        double? conversion = _kind == PortKind.Hwmon ? device.Value("update_interval") / 1000 : 1 / device.Value("sampling_frequency");
        SysfsInput[] inputs = Choose(device, _kind == PortKind.Iio ? SysfsInput.OfIio(device) : SysfsInput.OfHwmon(device));
        return new Poller(
            context, _pacing with { Conversion = conversion is > 0 and <= 3600 ? conversion : null }, new Polled(device, inputs));
    }

    private SysfsInput[] Choose(Sysfs device, IEnumerable<SysfsInput> found)
    {
        SysfsInput[] all = [.. found];
        if (all.Length == 0)
        {
            throw DeviceException.Refused($"{device.Port} has no inputs that can be read{(_isBuffered ? " through a buffer" : "")}.");
        }

        return _inputs.Length == 0 ? all : [.. _inputs.Select(Named)];

        SysfsInput Named(string name) => all.FirstOrDefault(input => input.Key == name || input.Channel.Name == name)
            ?? throw DeviceException.Refused($"{device.Port} has no input '{name}'. {Spelling.Hint(name, all.Select(input => input.Key))}");
    }

    private sealed class Polled(Sysfs device, SysfsInput[] inputs) : IPolled
    {
        private readonly double[] _scan = new double[inputs.Length];

        public string Identity { get; } = device.Name;

        public IReadOnlyList<DeviceChannel> Channels { get; } = [.. inputs.Select(input => input.Channel)];

        public ReadOnlySpan<double> Scan => _scan;

        public string Problem =>
            $"{device.Port} gives no values. Check its wiring, your permission to read it, and that no program has its buffer running.";

        public GapCause? Poll()
        {
            foreach ((int index, SysfsInput input) in inputs.Index())
            {
                bool isBroken = input.FaultFile is not null && device.Value(input.FaultFile) == 1;
                _scan[index] = !isBroken && device.Value(input.File) is { } raw ? input.Convert(raw, input.Conversion(device)) : double.NaN;
            }

            return Array.TrueForAll(_scan, double.IsNaN) ? GapCause.NoReply : null;
        }
    }
}
