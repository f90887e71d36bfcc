using System.Runtime.InteropServices;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>A Linux device file that sleeps in the kernel until bytes come, and notices an unplug at once.</summary>
internal sealed class DeviceFile : IBytePort
{
    private const int ReadWriteNonBlocking = 0x2 | 0x100 | 0x800 | 0x80000; // O_RDWR, O_NOCTTY, O_NONBLOCK, O_CLOEXEC
    private const int LockAtOnce = 2 | 4, Unlock = 8;
    private const short Readable = 1, Writable = 4;
    private const int NotPermitted = 1, NoSuchFile = 2, Interrupted = 4, TryAgain = 11, Forbidden = 13, Busy = 16, TimedOut = 110;
    private const double WriteSeconds = 3;

    private readonly int _file;
    private readonly string _path;

    public DeviceFile(string path)
    {
        _path = path;
        _file = Open([.. System.Text.Encoding.UTF8.GetBytes(path), 0], ReadWriteNonBlocking);
        if (_file < 0)
        {
            throw Marshal.GetLastPInvokeError() switch
            {
                NoSuchFile => PortErrors.Missing(path),
                Forbidden or NotPermitted => PortErrors.Forbidden(path),
                Busy => PortErrors.Busy(path),
                int other => PortErrors.Unusable(path, Marshal.GetPInvokeErrorMessage(other)),
            };
        }

        // Two readers of one port would each get half of the bytes.
        if (Lock(_file, LockAtOnce) < 0 && Marshal.GetLastPInvokeError() == TryAgain)
        {
            _ = Close(_file);
            throw PortErrors.Busy(path);
        }
    }

    public int Read(Span<byte> buffer, double seconds) => WaitFor(Readable, seconds) ? ReadNow(buffer) ?? 0 : 0;

    /// <summary>Reads without waiting first; null if the driver would have had to wait.</summary>
    public int? ReadNow(Span<byte> buffer)
    {
        nint count = Read(_file, ref MemoryMarshal.GetReference(buffer), buffer.Length);
        int error = Marshal.GetLastPInvokeError();
        return count > 0 ? (int)count
            : count == 0 ? throw DeviceException.Lost(_path, "the far end closed")
            : error is TryAgain or Interrupted ? null
            : error == TimedOut ? 0
            : throw DeviceException.Lost(_path, Marshal.GetPInvokeErrorMessage(error));
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            nint count = Write(_file, ref MemoryMarshal.GetReference(bytes), bytes.Length);
            int error = Marshal.GetLastPInvokeError();
            if (count < 0 && error is not (TryAgain or Interrupted))
            {
                throw DeviceException.Lost(_path, Marshal.GetPInvokeErrorMessage(error));
            }

            bytes = bytes[(int)Math.Max(count, 0)..];
            if (!bytes.IsEmpty && !WaitFor(Writable, WriteSeconds))
            {
                throw PortErrors.Blocked(_path);
            }
        }
    }

    /// <summary>Sends an ioctl that not every driver version knows, so failure is ignored.</summary>
    public void Control(uint request, int argument = 0) => _ = Control(_file, request, ref argument);

    public void Dispose()
    {
        _ = Lock(_file, Unlock);
        _ = Close(_file);
    }

    private bool WaitFor(short events, double seconds)
    {
        PollRequest request = new() { File = _file, Events = events };
        int ready;
        do
        {
            ready = Poll(ref request, 1, (int)Math.Ceiling(Math.Max(seconds, 0) * 1000));
        }
        while (ready < 0 && Marshal.GetLastPInvokeError() == Interrupted);
        return ready > 0;
    }

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "read", SetLastError = true)]
    private static extern nint Read(int file, ref byte buffer, nint count);

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint Write(int file, ref byte buffer, nint count);

    [DllImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [DllImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static extern int Lock(int file, int operation);

    [DllImport("libc", EntryPoint = "ioctl")]
    private static extern int Control(int file, nuint request, ref int argument);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int file);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int File;
        public short Events;
        public short Happened;
    }
}
