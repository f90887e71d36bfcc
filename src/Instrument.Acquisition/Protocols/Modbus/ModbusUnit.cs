using System.Buffers.Binary;
using System.Globalization;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Binary;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Modbus;

/// <summary>One connected Modbus device.</summary>
internal sealed class ModbusUnit(DeviceContext context, ModbusClient client, RegisterMap map) : IPolled
{
    private readonly double[] _scan = new double[map.Channels.Count];
    private readonly string _name = $"Unit {context.Device.Address ?? 1} on {context.Device.Port}";
    private byte[]? _modeRegisters;
    private (string Unit, double Gain)[] _modes = [];

    public string? Identity => null;

    public IReadOnlyList<DeviceChannel> Channels =>
        [.. map.Channels.Select((channel, index) => _modes.Length == 0 ? channel : channel with { Unit = _modes[index].Unit })];

    public ReadOnlySpan<double> Scan => _scan;

    public string Problem { get; private set; } = "";

    /// <summary>RTU replies carry no number, so a late one is let pass by waiting for the reply to a request of another length.</summary>
    public void Synchronise()
    {
        if (Answers(map.Marker) || LearnFixedTransaction())
        {
            return;
        }

        // Some units ignore a request for registers that they lack. Waiting for the marker once more then lets any late reply pass.
        if (!Answers(map.Groups[0].Read))
        {
            throw Unanswered();
        }

        Answers(map.Marker);
    }

    public GapCause? Poll()
    {
        Span<double> rest = _scan;
        foreach ((RegisterRead read, BinaryField field) in map.Groups)
        {
            if (!client.TryRead(read, out ReadOnlySpan<byte> registers))
            {
                return Fail(read);
            }

            field.Read(registers, rest);
            rest = rest[field.Count..];
        }

        // Read after the values, so that none taken after a change of mode is delivered.
        return map.ModeRead is not { } modeRead
            ? null
            : client.TryRead(modeRead, out ReadOnlySpan<byte> modes) ? ApplyModes(modes) : Fail(modeRead);
    }

    private bool Answers(RegisterRead read) => client.TryRead(read, out _) || client.ExceptionCode is not (0 or 10 or 11);

    // One wrong number may be a late reply. The same one twice is the device's habit, and its replies are then told apart as in RTU.
    private bool LearnFixedTransaction()
    {
        if (client.Frames.WrongTransaction is not { } number)
        {
            return false;
        }

        if (Answers(map.Marker))
        {
            return true;
        }

        if (client.Frames.WrongTransaction != number)
        {
            return false;
        }

        context.Warn($"{_name} gives every reply the transaction number {number}. Its replies are matched by their order instead.");
        client.Frames.FixedTransaction = number;
        return true;
    }

    private DeviceException Unanswered() => client.Frames.WrongTransaction is { } number
        ? DeviceException.Refused(
            $"{_name} answers with a wrong transaction number ({number}), so its replies cannot be matched to requests.")
        : context.Silence($"Unit {context.Device.Address ?? 1} does not answer");

    private GapCause? ApplyModes(ReadOnlySpan<byte> registers)
    {
        _modeRegisters ??= registers.ToArray();
        if (!registers.SequenceEqual(_modeRegisters))
        {
            Problem = $"{_name} was switched to another mode. Its readings are skipped until it is set back.";
            return GapCause.OtherUnit;
        }

        _modes = _modes.Length > 0 ? _modes : [.. _modeRegisters.Chunk(2).Select(Mode)];
        for (int channel = 0; channel < _scan.Length; channel++)
        {
            _scan[channel] *= _modes[channel].Gain;
        }

        return null;
    }

    private (string, double) Mode(byte[] register)
    {
        string code = BinaryPrimitives.ReadUInt16BigEndian(register).ToString(CultureInfo.InvariantCulture);
        return map.Modes.TryGetValue(code, out var mode)
            ? mode
            : throw DeviceException.Refused($"{_name} has a channel in mode {code}, which the profile does not list.");
    }

    private GapCause Fail(RegisterRead read)
    {
        (int exception, bool heardBytes) = (client.ExceptionCode, client.HeardBytes);
        Problem = exception != 0
            ? $"{_name} answers a read of {read.Count} registers at {read.Address} with {ModbusClient.Explain(exception)}. "
                + "Check the profile's registers."
            : $"{_name} gives {(heardBytes ? "damaged replies" : "no reply")}. {context.Advice()}";
        Synchronise();
        return heardBytes ? GapCause.Garbled : GapCause.NoReply;
    }
}
