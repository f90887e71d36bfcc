using System.IO.Ports;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>
/// A serial port. System.IO.Ports sets up and owns the line. On Linux the bytes move through a second descriptor, because a pending
/// SerialPort read there wakes every millisecond, drops what it holds when the far end closes, and can miss an unplug.
/// </summary>
internal sealed class SerialTransport : IBytePort
{
    private readonly SerialPort _port;
    private readonly DeviceFile? _file;
    private readonly byte[] _received = new byte[4096];
    private Task<int>? _first;

    public SerialTransport(string path, SerialSettings line)
    {
        // First, since SerialPort claims the port for itself.
        _file = OperatingSystem.IsLinux() ? new DeviceFile(path) : null;
        bool isPseudoTerminal = IsPseudoTerminal(path);
        _port = Configure(path, isPseudoTerminal ? line with { Format = "8N1" } : line);
        try
        {
            if (isPseudoTerminal || !TryOpenWithModemLines(line))
            {
                _port.Open();
            }
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            Dispose();
            if (_file is null && !SerialPort.GetPortNames().Contains(path, StringComparer.OrdinalIgnoreCase))
            {
                throw PortErrors.Missing(path);
            }

            throw _file is null && error is UnauthorizedAccessException ? PortErrors.Busy(path) : PortErrors.Unusable(path, error.Message);
        }

        SetModemLines(line);
    }

    public int Read(Span<byte> buffer, double seconds)
    {
        if (_file is not null)
        {
            return _file.Read(buffer, seconds);
        }

        try
        {
            // The wait is ours, so that a driver that ignores its time-outs cannot hold the device's thread.
            _first ??= _port.BaseStream.ReadAsync(_received, 0, 1);
            if (Task.WaitAny([_first], TimeSpan.FromSeconds(_port.BytesToRead > 0 ? 1 : Math.Max(seconds, 0))) < 0)
            {
                return 0;
            }

            (Task<int> first, _first) = (_first, null);
            int count = first.GetAwaiter().GetResult();
            int more = Math.Min(_port.BytesToRead, Math.Min(buffer.Length, _received.Length) - count);
            count += more > 0 ? _port.BaseStream.Read(_received, count, more) : 0;
            _received.AsSpan(0, count).CopyTo(buffer);
            return count;
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw DeviceException.Lost(_port.PortName, error.Message);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (_file is not null)
        {
            _file.Write(bytes);
            return;
        }

        try
        {
            _port.BaseStream.Write(bytes);
        }
        catch (Exception error) when (error is TimeoutException || IsPortFailure(error))
        {
            throw error is TimeoutException ? PortErrors.Blocked(_port.PortName) : DeviceException.Lost(_port.PortName, error.Message);
        }
    }

    public void Dispose()
    {
        try
        {
            _port.Dispose();
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            // Closing flushes, which fails on a port that has been unplugged.
        }

        _file?.Dispose();
    }

    private static bool IsPortFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException or OperationCanceledException;

    // A pseudo-terminal has no parity, and refuses to be opened with it.
    private static bool IsPseudoTerminal(string path) =>
        OperatingSystem.IsLinux() && PortFinder.RealPath(path).StartsWith("/dev/pts/", StringComparison.Ordinal);

    private static SerialPort Configure(string path, SerialSettings line) => new(path, line.Baud)
    {
        DataBits = line.Format[0] - '0',
        Parity = line.Format[1] switch { 'E' => Parity.Even, 'O' => Parity.Odd, _ => Parity.None },
        StopBits = line.Format[2] == '2' ? StopBits.Two : StopBits.One,
        Handshake = line.Flow switch { "xonxoff" => Handshake.XOnXOff, "rtscts" => Handshake.RequestToSend, _ => Handshake.None },
        ReadBufferSize = 1 << 16,
        WriteTimeout = 3000,
    };

    // Opening lowers the lines that have not been asked for, one after the other, which sends an ESP32 into its boot loader.
    private bool TryOpenWithModemLines(SerialSettings line)
    {
        try
        {
            SetModemLines(line);
            _port.Open();
            return true;
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            SetModemLines(line with { Dtr = false, Rts = false });
            return false;
        }
    }

    private void SetModemLines(SerialSettings line)
    {
        try
        {
            _port.DtrEnable = line.Dtr;
            if (line.Flow != "rtscts")
            {
                _port.RtsEnable = line.Rts;
            }
        }
        catch (IOException)
        {
            // Pseudo-terminals and some USB devices have no modem lines.
        }
    }
}
