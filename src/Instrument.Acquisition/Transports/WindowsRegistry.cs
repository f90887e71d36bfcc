using System.Runtime.Versioning;
using System.Security;
using Microsoft.Win32;

namespace Instrument.Acquisition.Transports;

/// <summary>The keys below <c>HKLM\SYSTEM\CurrentControlSet</c>. One that is missing, or may not be read, is empty.</summary>
internal interface IRegistry
{
    string[] Subkeys(string key);

    string? Text(string key, string name);
}

[SupportedOSPlatform("windows")]
internal sealed class WindowsRegistry : IRegistry
{
    public string[] Subkeys(string key) => Read(key, open => open.GetSubKeyNames()) ?? [];

    public string? Text(string key, string name) => Read(key, open => open.GetValue(name) as string);

    private static T? Read<T>(string key, Func<RegistryKey, T?> read)
        where T : class
    {
        try
        {
            using RegistryKey? open = Registry.LocalMachine.OpenSubKey($@"SYSTEM\CurrentControlSet\{key}");
            return open is null ? null : read(open);
        }
        catch (Exception error) when (error is SecurityException or UnauthorizedAccessException or IOException)
        {
            return null;
        }
    }
}
