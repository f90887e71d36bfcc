using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Transports;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Streaming;

/// <summary>The connection to every device that sends unasked, with the watchdog that notices when readings stop.</summary>
/// <param name="context">The connection.</param>
/// <param name="link">Its port.</param>
/// <param name="decoder">What makes readings of the bytes.</param>
/// <param name="restarts">The device was started by commands, which are worth sending again as soon as it falls silent.</param>
internal sealed class StreamPump(DeviceContext context, Link link, IStreamDecoder decoder, bool restarts) : IDeviceConnection
{
    private const double Tick = 0.25;
    private const double MaxReplyTime = 1.5;

    // A decoder holds good first readings back, perhaps for longer than a short timeout.
    private const double MaxConfirmationTime = 3;

    // A read this long was probably cut short by a buffer, and the rest of the burst is waiting.
    private const int LongRead = 2048;
    private const int MaxReadsInBurst = 64;
    private const double BurstPause = 0.002;

    private readonly byte[] _buffer = new byte[16384];
    private readonly SampleWriter _output = context.Writer;
    private readonly long _receivedBefore = context.Writer.Received;
    private long _received = context.Writer.Received;
    private double _lastReading = context.Clock.Now;
    private double _lastByte = double.NegativeInfinity;
    private double _requested = double.NegativeInfinity;
    private double _longestPause;
    private int _lastCount;

    // A stream that has paused before may pause again without being at fault.
    private double SilenceTimeout => Math.Max(context.Device.Timeout, 3 * Math.Max(_longestPause, _output.Interval ?? 0));

    // Lines of text with digits in them arrive intact, so the cable and the baud rate are right.
    private bool IsLegible => _buffer.AsSpan(0, _lastCount).Trim("\r\n"u8) is var text && text.ContainsAnyInRange((byte)'0', (byte)'9')
        && System.Text.Unicode.Utf8.IsValid(text) && !text.ContainsAnyInRange((byte)0, (byte)8)
        && !text.ContainsAnyInRange((byte)14, (byte)31);

    // Opening a serial port again resets many boards, so one that has not yet shown its rate is given much longer.
    private double ReopenAfter => (restarts, link.Port.Kind) switch
    {
        (true, _) => 0,
        (_, PortKind.Udp or PortKind.Mqtt or PortKind.StandardInput or PortKind.Replay) => double.PositiveInfinity,
        (_, PortKind.Serial) when _output.Received < 2 => 24 * SilenceTimeout,
        _ => SilenceTimeout + Math.Min(2 * SilenceTimeout, 5),
    };

    /// <summary>Makes the device send one reading. It is not sent while readings come by themselves.</summary>
    public byte[] Request { get; init; } = [];

    /// <summary>The shortest time between two requests.</summary>
    public double RequestPause { get; init; } = Tick;

    public void Read()
    {
        Pump(Request.Length == 0 ? Tick : Math.Min(Tick, RequestIfDue()));
        Watch(context.Clock.Now);
    }

    public void Dispose()
    {
        try
        {
            if (context.Stop.IsCancellationRequested)
            {
                link.ExtendStopDeadline();
                Pump(0);
            }
        }
        finally
        {
            decoder.Finish();
        }
    }

    // Returns the time until the next one may be due.
    private double RequestIfDue()
    {
        double now = context.Clock.Now;
        bool isAnswered = _lastByte > _requested;
        double due = Math.Max(_requested + (isAnswered ? RequestPause : MaxReplyTime), _lastByte + (RequestPause / 2));
        if (now < due)
        {
            return due - now;
        }

        _requested = now;
        link.Write(Request);
        return Tick;
    }

    private void Pump(double wait)
    {
        int count = LongRead;
        for (int reads = 0; count >= LongRead && reads < MaxReadsInBurst; reads++)
        {
            count = link.Read(_buffer, context.Clock.Now + (reads == 0 ? wait : BurstPause));
            double now = context.Clock.Now;
            if (count > 0)
            {
                _lastByte = now;
                _lastCount = count;
            }

            decoder.Feed(_buffer.AsSpan(0, count), now);
        }

        _output.Flush();
    }

    private void Watch(double now)
    {
        double pause = now - _lastReading;
        if (_output.Received != _received)
        {
            _longestPause = pause <= SilenceTimeout && _received > _receivedBefore ? Math.Max(0.99 * _longestPause, pause) : _longestPause;
            (_received, _lastReading) = (_output.Received, now);
        }
        else if (pause > SilenceTimeout)
        {
            // A device that sent only what cannot be read has a better complaint than its silence.
            bool sentOnlyGarbage = _lastCount > 0 && _received == _receivedBefore && pause < 2 * SilenceTimeout && IsLegible
                && !decoder.HoldsReading;
            bool isSilent = now - _lastByte > SilenceTimeout / 2 && !sentOnlyGarbage;
            bool awaitsConfirmation = decoder.HoldsReading && pause < SilenceTimeout + MaxConfirmationTime;
            if (isSilent || !awaitsConfirmation)
            {
                ReportFault(isSilent, pause);
            }
        }
    }

    private void ReportFault(bool isSilent, double pause)
    {
        string port = context.Device.Port.Text;
        StateChange state = isSilent
            ? context.Silence("No reading has come").Change
            : new StateChange(DeviceState.Faulty, _output.LastLoss switch
            {
                GapCause.OtherUnit => $"{port} now shows another unit or function. Its readings are skipped until it is set back.",
                GapCause.Held => $"{port} holds its display. Its readings are skipped until HOLD, MIN/MAX or PEAK is off.",
                _ => $"{port} sends '{ByteText.Excerpt(_buffer.AsSpan(0, _lastCount))}', which is no reading. "
                    + (IsLegible
                        ? "If it should be one, set decimalComma=true for numbers such as 1,5, "
                            + "or describe it with 'pattern' or 'separators' in a profile of your own."
                        : context.Advice()),
            });

        if (isSilent && pause > ReopenAfter)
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
