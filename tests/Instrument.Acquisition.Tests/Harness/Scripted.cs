using System.Text;
using Instrument.Acquisition.Profiles;
using Instrument.Simulators.Wires;

namespace Instrument.Acquisition.Tests.Harness;

/// <summary>An instrument on a real socket that says only what the test wrote: a greeting at once, and an answer to each command.</summary>
internal sealed class Scripted : IDisposable
{
    private readonly TcpWire _wire = new(0);
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;

    private readonly Encoding _encoding;

    public Scripted(string greeting, Func<string, string?>? answer = null, Encoding? encoding = null)
    {
        _encoding = encoding ?? Encoding.UTF8;
        _running = Task.Factory.StartNew(() => Serve(greeting, answer), TaskCreationOptions.LongRunning);
    }

    public string Port => _wire.Port;

    public Capture Watch(Profile profile, double timeout = 60) => new(new DeviceDefinition("device", profile, Port) { Timeout = timeout });

    public void Dispose()
    {
        _stop.Cancel();
        _running.GetAwaiter().GetResult();
        _wire.Dispose();
        _stop.Dispose();
    }

    private void Serve(string greeting, Func<string, string?>? answer)
    {
        byte[] buffer = new byte[4096];
        string heard = "";
        while (!_stop.IsCancellationRequested)
        {
            if (_wire.Read(buffer, 0.02) is { } count)
            {
                string[] commands = (heard + Encoding.UTF8.GetString(buffer, 0, count)).ReplaceLineEndings("\n").Split('\n');
                _wire.Write(_encoding.GetBytes(greeting), _stop.Token);
                foreach (string reply in commands[..^1].Select(command => answer?.Invoke(command)).OfType<string>())
                {
                    _wire.Write(Encoding.UTF8.GetBytes(reply + "\n"), _stop.Token);
                }

                (greeting, heard) = ("", commands[^1]);
            }
        }
    }
}
