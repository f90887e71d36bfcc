using System.Diagnostics;
using System.Text;
using Instrument.Core;
using Serilog;

namespace Instrument.Acquisition.Transports;

/// <summary>Writes what passes through a port into a text file that <see cref="CaptureFile"/> reads.</summary>
internal sealed class CaptureWriter
{
    private readonly string _path;
    private readonly ILogger _log;
    private readonly long _start = Stopwatch.GetTimestamp();
    private long _size;

    public CaptureWriter(string path, string profile, PortAddress port, ILogger log)
    {
        _path = path;
        _log = log;
        try
        {
            File.WriteAllText(
                path, $"{CaptureFile.Signature}\nprofile {profile}\nlink {CaptureFile.KindBehind(port).ToString().ToLowerInvariant()}\n");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: the capture cannot be written. {error.Message}", error);
        }
    }

    public void Opened(bool carriesMessages) => Add('+', carriesMessages ? "messages"u8 : "stream"u8);

    public void Add(char direction, ReadOnlySpan<byte> bytes)
    {
        if (_size > CaptureFile.MaxBytes)
        {
            return;
        }

        StringBuilder line = new(FormattableString.Invariant($"{Stopwatch.GetElapsedTime(_start).TotalSeconds:F6} {direction} "));
        for (int i = 0; i < bytes.Length; i++)
        {
            // A blank at the end would not survive an editor or a mail.
            line.Append(bytes[i] switch
            {
                (byte)'\r' => @"\r",
                (byte)'\n' => @"\n",
                (byte)' ' when i < bytes.Length - 1 => " ",
                > (byte)' ' and < 0x7F and not (byte)'\\' => $"{(char)bytes[i]}",
                _ => $@"\x{bytes[i]:X2}",
            });
        }

        Append(line.Append('\n').ToString());
    }

    private void Append(string line)
    {
        try
        {
            _size += line.Length;
            File.AppendAllText(_path, _size <= CaptureFile.MaxBytes ? line : throw new IOException("It has reached its largest size."));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _size = CaptureFile.MaxBytes + 1;
            _log.Error("{Path:l}: the capture ends here. {Reason:l}", _path, error.Message);
        }
    }
}
