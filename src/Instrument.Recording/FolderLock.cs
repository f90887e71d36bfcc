using Instrument.Core;

namespace Instrument.Recording;

/// <summary>Keeps a second service out of a recording's folder. The system releases it however the process ends.</summary>
internal static class FolderLock
{
    public static IDisposable Take(string folder)
    {
        string path = Path.Combine(folder, "recording.lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsHeld(error))
        {
            throw new InputException($"{folder}: another service is already recording into this folder. Stop it, or give this one its own folder with --data.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EquipmentException($"{folder}: cannot record here. {error.Message} Name a folder that can be written with --data.", error);
        }
    }

    // EWOULDBLOCK on Linux and on macOS; ERROR_SHARING_VIOLATION on Windows.
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
