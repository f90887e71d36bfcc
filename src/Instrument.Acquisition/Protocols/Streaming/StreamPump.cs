using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Supervision;
using Instrument.Acquisition.Transports;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Streaming;

/// <summary>The read loop of every device that sends unasked, with the watchdog that notices when readings stop.</summary>
/// <param name="session">The connection.</param>
/// <param name="link">Its port.</param>
/// <param name="restarts">The device was started by commands, which are worth sending again as soon as it falls silent.</param>
internal sealed class StreamPump(Session session, Link link, bool restarts)
{
    private const double Tick = 0.25;

    private readonly byte[] _buffer = new byte[16384];
    private readonly SampleWriter _output = session.Output;
    private readonly long _receivedBefore = session.Output.Received;
    private long _received = session.Output.Received;
    private double _lastReading = session.Clock.Now;
    private double _lastByte = double.NegativeInfinity;
    private double _longestPause;
    private int _lastCount;

    // A stream that has paused before may pause again without being at fault.
    private double Patience => Math.Max(session.Device.Timeout, 3 * Math.Max(_longestPause, _output.Interval ?? 0));

    // Lines of text with digits in them arrive intact, so the cable and the baud rate are right.
    private bool IsLegible => _buffer.AsSpan(0, _lastCount).Trim("\r\n"u8) is var text && text.ContainsAnyInRange((byte)'0', (byte)'9')
        && System.Text.Unicode.Utf8.IsValid(text) && !text.ContainsAnyInRange((byte)0, (byte)8) && !text.ContainsAnyInRange((byte)14, (byte)31);

    public void Run(IStreamDecoder decoder)
    {
        try
        {
            while (!session.Stop.IsCancellationRequested)
            {
                Pump(decoder, Tick);
                Watch(decoder, session.Clock.Now);
            }

            Pump(decoder, 0);
        }
        finally
        {
            decoder.Finish();
            _output.Flush();
        }
    }

    private void Pump(IStreamDecoder decoder, double wait)
    {
        int count = link.Read(_buffer, session.Clock.Now + wait);
        double now = session.Clock.Now;
        (_lastByte, _lastCount) = count > 0 ? (now, count) : (_lastByte, _lastCount);
        decoder.Feed(_buffer.AsSpan(0, count), now);
        _output.Flush();
    }

    private void Watch(IStreamDecoder decoder, double now)
    {
        double pause = now - _lastReading;
        if (_output.Received != _received)
        {
            _longestPause = pause <= Patience && _received > _receivedBefore ? Math.Max(0.99 * _longestPause, pause) : _longestPause;
            (_received, _lastReading) = (_output.Received, now);
        }
        else if (pause > Patience)
        {
            // A device that sent only what cannot be read has a better complaint than its silence.
            bool sentOnlyGarbage = _lastCount > 0 && _received == _receivedBefore && pause < 2 * Patience && IsLegible && !decoder.HoldsReading;
            Complain(isSilent: now - _lastByte > Patience / 2 && !sentOnlyGarbage, pause);
        }
    }

    private void Complain(bool isSilent, double pause)
    {
        string port = session.Device.Port;
        StateChange state = isSilent ? session.Silence("No reading has come").Change : new StateChange(DeviceState.Faulty, _output.LastLoss switch
        {
            GapCause.OtherUnit => $"{port} now shows another unit or function. Its readings are skipped until it is set back.",
            GapCause.Held => $"{port} holds its display. Its readings are skipped until HOLD, MIN/MAX or PEAK is off.",
            _ => $"{port} sends '{ByteText.Excerpt(_buffer.AsSpan(0, _lastCount))}', which is no reading. "
                + (IsLegible ? "If it should be one, set decimalComma=true for numbers such as 1,5, or describe it with 'pattern' or 'separators' in a profile of your own." : session.Advice()),
        });

        // Opening a serial port again resets many boards, so one that merely listens waits much longer.
        if (isSilent && (restarts || pause > Patience * (PortName.IsNetwork(port) ? 3 : 24)))
        {
            throw new DeviceException(state.State, state.Message);
        }

        if (_output.State != state.State)
        {
            _output.Report(state);
        }

        // Until the rate is known, a long wait may just be the rate.
        if (isSilent && _received - _receivedBefore >= 2)
        {
            _output.Interrupt(GapCause.Silent);
        }
    }
}
