using Instrument.Acquisition.Protocols.Linux;

namespace Instrument.Acquisition.Tests.Harness;

/// <summary>A folder that stands for the root of a Linux board, with its <c>sys</c> and <c>dev</c>.</summary>
internal sealed class FakeSysfs : IDisposable
{
    private readonly TempFolder _root = new();

    public FakeSysfs()
    {
        Outside.RequireLinux();
        Directory.CreateDirectory(_root["dev"]);
    }

    public string this[string path] => _root[path];

    /// <summary>Sets attributes, given as <c>name=value</c> between blanks. Like the kernel's, each is never seen half written.</summary>
    public void Write(string folder, params string[] attributes)
    {
        Directory.CreateDirectory(_root[folder]);
        foreach (string[] attribute in attributes.SelectMany(line => line.Split(' ')).Select(pair => pair.Split('=')))
        {
            File.Move(_root.Write("next", attribute[1] + "\n"), _root[$"{folder}/{attribute[0]}"], overwrite: true);
        }
    }

    public DeviceDefinition Device(string port, params string[] settings)
    {
        DeviceDefinition device = new("board", Simulated.Profile($"linux-{port.Split(':')[0]}", settings), port) { Timeout = 60 };
        return device with { Factory = (SysfsProtocol)device.Factory with { Root = _root["sys"] } };
    }

    public void Dispose() => _root.Dispose();
}
