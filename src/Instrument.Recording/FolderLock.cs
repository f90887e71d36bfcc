using System.Runtime.InteropServices;
using System.Text;
using Instrument.Core;
using Microsoft.Win32.SafeHandles;

namespace Instrument.Recording;

/// <summary>Keeps a second service out of a recording's folder. The system releases it however the process ends.</summary>
internal sealed class FolderLock : IDisposable
{
    private const int ExclusiveNoWait = 2 | 4;

    private readonly FileStream _file;
    private readonly SafeFileHandle? _folder;

    private FolderLock(string folder)
    {
        Directory.CreateDirectory(folder);
        _file = new FileStream(Path.Combine(folder, "recording.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);

        // Windows keeps an open file from being deleted. Elsewhere it may be taken for a stale one, so the folder itself is locked too.
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        int closeOnExec = OperatingSystem.IsLinux() ? 0x80000 : 0x1000000;
        _folder = new SafeFileHandle(Open(Encoding.UTF8.GetBytes($"{folder}\0"), closeOnExec), ownsHandle: true);
        if (!_folder.IsInvalid && Lock((int)_folder.DangerousGetHandle(), ExclusiveNoWait) != 0
            && Marshal.GetLastPInvokeError() is var error and (11 or 35))
        {
            Dispose();
            throw new IOException("The folder is locked.", error);
        }
    }

    public static FolderLock Take(string folder)
    {
        try
        {
            return new FolderLock(folder);
        }
        catch (IOException error) when (IsHeld(error))
        {
            throw new InputException(
                $"{folder}: another service is already recording into this folder. Stop it, or give this one its own folder with --data.",
                error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EquipmentException(
                $"{folder}: cannot record here. {error.Message} Name a folder that can be written with --data.", error);
        }
    }

    public void Dispose()
    {
        _folder?.Dispose();
        _file.Dispose();
    }

    // EWOULDBLOCK on Linux and on macOS; ERROR_SHARING_VIOLATION on Windows.
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static extern int Lock(int descriptor, int operation);
}
