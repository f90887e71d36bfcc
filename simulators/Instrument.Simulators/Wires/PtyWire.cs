using System.Runtime.InteropServices;
using System.Text;
using Instrument.Core;

namespace Instrument.Simulators.Wires;

/// <summary>A Linux pseudo-terminal behind a symbolic link, which a host opens as a serial port.</summary>
public sealed class PtyWire : IWire
{
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000; // O_RDWR, O_NOCTTY, O_NONBLOCK, O_CLOEXEC
    private const short CanRead = 1, CanWrite = 4, HungUp = 16;

    private int _master = -1;
    private string _terminal = "";

    public PtyWire(string link)
    {
        Port = OperatingSystem.IsLinux() ? link : throw new InputException("--pty needs Linux. Use --tcp here.");

        // A link to a pseudo-terminal is what a killed simulator leaves behind; anything else is the user's.
        if (new FileInfo(link).LinkTarget is { } target ? !target.StartsWith("/dev/pts/", StringComparison.Ordinal) : Path.Exists(link))
        {
            throw new InputException($"--pty: {link} exists already. Name a path for a new link.");
        }

        Plug();
    }

    public string Port { get; }

    public bool KeepsBytes => true;

    public void Plug()
    {
        byte[] name = new byte[128];
        _master = OpenMaster(OpenFlags);
        if (_master < 0 || Grant(_master) < 0 || Unlock(_master) < 0 || TerminalName(_master, name, name.Length) != 0)
        {
            throw new EquipmentException("No pseudo-terminal can be opened on this system.");
        }

        // Raw, so that nothing is echoed. Opening and closing the far end also makes the master report whether a host has it.
        byte[] settings = new byte[256];
        int terminal = Open(name, OpenFlags);
        _ = GetSettings(terminal, settings);
        MakeRaw(settings);
        _ = SetSettings(terminal, 0, settings);
        _ = Close(terminal);
        _terminal = Encoding.ASCII.GetString(name).TrimEnd('\0');
        try
        {
            File.Delete(Port);
            File.CreateSymbolicLink(Port, _terminal);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Unplug();
            throw new InputException($"--pty: the link {Port} cannot be made. {error.Message}", error);
        }
    }

    public void Unplug()
    {
        if (_master < 0)
        {
            return;
        }

        if (new FileInfo(Port).LinkTarget == _terminal)
        {
            File.Delete(Port);
        }

        _ = Close(_master);
        _master = -1;
    }

    public int? Read(Span<byte> buffer, double seconds)
    {
        short events = Wait(CanRead, seconds);
        if ((events & CanRead) != 0 && Read(_master, ref MemoryMarshal.GetReference(buffer), buffer.Length) is > 0 and var count)
        {
            return (int)count;
        }

        if ((events & HungUp) == 0)
        {
            return 0;
        }

        // The kernel has no way to wait for a host.
        Thread.Sleep(20);
        return null;
    }

    public bool Write(ReadOnlySpan<byte> bytes, CancellationToken cancel)
    {
        while (true)
        {
            bytes = bytes[(int)Math.Max(0, Write(_master, ref MemoryMarshal.GetReference(bytes), bytes.Length))..];
            if (bytes.IsEmpty || cancel.IsCancellationRequested || (Wait(CanWrite, 0.1) & HungUp) != 0)
            {
                return bytes.IsEmpty;
            }
        }
    }

    public void Dispose() => Unplug();

    private short Wait(short events, double seconds)
    {
        // A struct pollfd: the descriptor, the events wanted, the events that happened.
        Span<int> request = [_master, (ushort)events];
        return Poll(ref request[0], 1, (int)Math.Ceiling(Math.Max(0, seconds) * 1000)) > 0 ? (short)(request[1] >> 16) : (short)0;
    }

    [DllImport("libc", EntryPoint = "posix_openpt")]
    private static extern int OpenMaster(int flags);

    [DllImport("libc", EntryPoint = "grantpt")]
    private static extern int Grant(int master);

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(int master);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    private static extern int TerminalName(int master, [Out] byte[] name, nint length);

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "tcgetattr")]
    private static extern int GetSettings(int file, [Out] byte[] settings);

    [DllImport("libc", EntryPoint = "cfmakeraw")]
    private static extern void MakeRaw([In, Out] byte[] settings);

    [DllImport("libc", EntryPoint = "tcsetattr")]
    private static extern int SetSettings(int file, int when, byte[] settings);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref int request, nuint count, int milliseconds);

    [DllImport("libc", EntryPoint = "read")]
    private static extern nint Read(int file, ref byte buffer, nint count);

    [DllImport("libc", EntryPoint = "write")]
    private static extern nint Write(int file, ref byte buffer, nint count);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int file);
}
