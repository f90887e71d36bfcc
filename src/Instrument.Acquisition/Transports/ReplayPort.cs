using System.Diagnostics;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>Plays one captured connection. What the device sent comes as long after the command before it as it did then.</summary>
internal class ReplayPort(CaptureEntry[] entries, string port) : IBytePort
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly ReceivedBytes _received = new();

    // For each command that has been sent: by how much this run is behind the capture.
    private readonly Queue<double> _delays = new();
    private double _delay = -entries[0].Time;
    private int _read = 1;
    private int _written = 1;

    private double Now => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    public static IBytePort Open(CaptureFile capture, string port)
    {
        if (!capture.Connections.TryDequeue(out CaptureEntry[]? entries))
        {
            throw Ended(port);
        }

        return entries[0].Bytes.AsSpan().SequenceEqual("messages"u8) ? new Messages(entries, port) : new ReplayPort(entries, port);
    }

    public int Read(Span<byte> buffer, double seconds)
    {
        if (!_received.IsEmpty)
        {
            return _received.Read(buffer);
        }

        for (; _read < _written && entries[_read].Direction == '>'; _read++)
        {
            _delay = _delays.Dequeue();
        }

        // A last command, such as the one that stops a stream, is not waited for.
        if (Array.FindIndex(entries, _read, entry => entry.Direction == '<') < 0 && seconds > 0 && _written <= _read)
        {
            throw Ended(port);
        }

        double wait = _read < entries.Length && entries[_read].Direction == '<'
            ? entries[_read].Time + _delay - Now
            : double.PositiveInfinity;
        Thread.Sleep(TimeSpan.FromSeconds(Math.Clamp(Math.Min(wait, seconds), 0, 60)));
        if (wait <= Math.Max(seconds, 0))
        {
            _received.Set(entries[_read++].Bytes, endsMessage: false);
        }

        return _received.Read(buffer);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        int next = Array.FindIndex(entries, _written, entry => entry.Direction == '>');
        if (next < 0 || !bytes.SequenceEqual(entries[next].Bytes))
        {
            throw next < 0 || Array.FindIndex(entries, next, entry => entry.Direction == '<') < 0
                ? Ended(port)
                : DeviceException.Refused(
                    $"{port} was sent '{ByteText.Excerpt(bytes)}' where the capture has '{ByteText.Excerpt(entries[next].Bytes)}'. "
                    + "Use the profile and the settings that it was made with.");
        }

        _delays.Enqueue(Now - entries[next].Time);
        _written = next + 1;
    }

    // The capture holds no handle.
    public void Dispose()
    {
    }

    private static DeviceException Ended(string port) => DeviceException.CannotOpen($"{port} has been played to its end.");

    // Clearing and going to local leave no bytes in a capture.
    private sealed class Messages(CaptureEntry[] entries, string port) : ReplayPort(entries, port), IMessagePort
    {
        public void Clear()
        {
        }

        public void GoToLocal()
        {
        }
    }
}
