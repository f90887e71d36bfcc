using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using static System.FormattableString;

namespace Instrument.EndToEnd.Tests.Calibrations;

/// <summary>A source and a meter on its output, each on a loopback port. The source keeps every command that is not a query.</summary>
internal sealed class MockSource : IDisposable
{
    public const string Profile = """
        protocol: scpi
        timeout: 1s
        outputs:
          voltage: { unit: V, set: "VOLT {value}", get: "VOLT?", min: -100, max: 100 }
        enable: [OUTP ON]
        safe: [OUTP OFF]
        state: { query: "OUTP?", enabled: "^1$", disabled: "^0$" }
        """;

    private readonly TcpListener _source = new(IPAddress.Loopback, 0);
    private readonly TcpListener _meter = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<string> _commands = [];
    private readonly Random _noise = new(1);
    private double _level;

    public MockSource()
    {
        _ = ServeAsync(_source, Answer);
        _ = ServeAsync(
            _meter, _ => IsMeterLost ? throw new IOException() : Invariant($"{(IsOn ? _level : 0) + (1e-4 * _noise.NextDouble()):R}"));
    }

    public string[] Commands => [.. _commands];

    public bool IsOn { get; private set; }

    public bool IsMeterLost { get; set; }

    /// <summary>The source hangs up at its next command, so many times.</summary>
    public int HangUps { get; set; }

    public string Stand => $$"""
        devices:
          - { name: cal, profile: source.yaml, port: 'tcp://{{_source.LocalEndpoint}}', typeB: { u: 1e-5 } }
          - { name: dmm, profile: scpi, port: 'tcp://{{_meter.LocalEndpoint}}', interval: 10ms, channels: [{ name: dut, unit: V }] }
        """;

    public void Dispose()
    {
        _source.Dispose();
        _meter.Dispose();
    }

    private static async Task ServeAsync(TcpListener listener, Func<string, string?> answer)
    {
        listener.Start();
        while (await listener.AcceptTcpClientAsync() is { } client)
        {
            _ = Record.ExceptionAsync(async () =>
            {
                using TcpClient closing = client;
                using StreamReader lines = new(client.GetStream());
                while (await lines.ReadLineAsync() is { } line)
                {
                    string? reply = line switch { "*IDN?" => "Mock,1,1,1", "SYST:ERR?" => "0,\"No error\"", _ => answer(line) };
                    await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(line.Contains('?') ? $"{reply}\n" : ""));
                }
            }).AsTask();
        }
    }

    private string? Answer(string line)
    {
        if (HangUps > 0)
        {
            HangUps--;
            throw new IOException();
        }

        if (line.Contains('?'))
        {
            return line == "OUTP?" ? (IsOn ? "1" : "0") : Invariant($"{_level:R}");
        }

        _level = line.StartsWith("VOLT ", StringComparison.Ordinal) ? double.Parse(line[5..], CultureInfo.InvariantCulture) : _level;
        IsOn = line == "OUTP ON" || (IsOn && line != "OUTP OFF");
        _commands.Enqueue(line);
        return null;
    }
}
