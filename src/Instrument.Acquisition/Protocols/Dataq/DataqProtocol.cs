using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Dataq;

/// <summary>DATAQ's USB converters in serial mode: echoed text commands, then a bare stream of 16-bit words.</summary>
internal sealed class DataqProtocol : IDeviceFactory, IProbe
{
    public static readonly IReadOnlyCollection<string> Keys = ["model", "inputs", "rate", "bits", "fullScale", "leastDivisor",
        "mostDecimation"];

    private const double Dividend = 60e6;
    private const string Ending = "\r";

    private readonly string _model;
    private readonly int _inputs;
    private readonly int _bits;
    private readonly double _fullScale;
    private readonly int _divisor;
    private readonly int _decimation;
    private readonly bool _decimates;

    public DataqProtocol(YamlValue profile)
    {
        _model = profile.Required("model").Text();
        _inputs = profile.Required("inputs").Integer(1, 16);
        _bits = profile.Required("bits").Integer(8, 16);
        _fullScale = profile.Required("fullScale").Positive();
        int mostDecimation = profile["mostDecimation"]?.Integer(1, 65535) ?? 1;
        double ticks = Dividend / profile.Required("rate").Positive();
        _decimates = mostDecimation > 1;
        _decimation = (int)Math.Min(Math.Ceiling(ticks / ushort.MaxValue), mostDecimation);
        _divisor = (int)Math.Clamp(
            Math.Round(ticks / _decimation), profile.Required("leastDivisor").Integer(1, ushort.MaxValue), ushort.MaxValue);
    }

    public byte[] ProbeQuery => "info 1\r"u8.ToArray();

    public bool Recognises(ReadOnlySpan<byte> heard) =>
        Encoding.Latin1.GetString(heard).Contains($"info 1 {_model}", StringComparison.Ordinal);

    public string? Validate(DeviceSettings device) => DeviceChecks.NoAddress(device) ?? DeviceChecks.NoPolling(device);

    public IDeviceConnection Open(DeviceContext context)
    {
        DeviceSettings device = context.Device;
        Link link = context.Connect();
        context.SendOnClose(["stop"], Ending);
        link.WriteLine("stop", Ending);
        link.Settle(quiet: 0.1, device.Timeout);
        string model = Command(context, link, "info 1");
        if (model != _model)
        {
            throw DeviceException.Refused(
                $"{device.Port} is DATAQ's model '{model}', not the {_model} of the profile '{device.ProfileName}'.");
        }

        if (_decimates)
        {
            // Another program may have left this second divider set. Older firmware lacks it, so its echo is not awaited.
            link.WriteLine("deca 1", Ending);
            link.Settle(quiet: 0.05, device.Timeout);
        }

        double interval = (double)_divisor * _decimation / Dividend;
        foreach (string command in SetUp(interval))
        {
            Command(context, link, command);
        }

        link.Settle(quiet: 0.05, device.Timeout);
        context.Writer.VerifiesNominalInterval = true;
        context.Writer.Describe($"DATAQ DI-{model}", ChannelNames.Unnamed(_inputs), interval);
        link.WriteLine("start", Ending);
        return new StreamPump(
            context, link, new DataqDecoder(context.Writer, _inputs, _bits, _fullScale, device.Port.Text), restarts: true);
    }

    /// <summary>Sends a command and returns what follows its echo.</summary>
    private static string Command(DeviceContext context, Link link, string command)
    {
        link.WriteLine(command, Ending);
        return Replies.Await(context, link, line => line.StartsWith(command, StringComparison.Ordinal)) is { } echo
            ? ByteText.Excerpt(echo.AsSpan(command.Length).Trim("\0 "u8))
            : throw new DeviceException(DeviceState.Silent,
                $"{context.Device.Port} does not echo '{command}'. Check that the device is in serial mode: its light blinks yellow.");
    }

    private IEnumerable<string> SetUp(double interval)
    {
        // Packets of 16 to 2048 bytes: the largest that still fills within 20 ms.
        int packetSize = (int)Math.Clamp(Math.Log2(2 * _inputs * 0.02 / interval / 16), 0, 7);
        return ["encode 0", .. Enumerable.Range(0, _inputs).Select(input => $"slist {input} {input}"), $"srate {_divisor}",
            .. _decimates ? [$"dec {_decimation}"] : Array.Empty<string>(), $"ps {packetSize}"];
    }
}
