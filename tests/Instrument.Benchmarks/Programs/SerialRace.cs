using System.Diagnostics;
using System.IO.Ports;
using System.Text;
using Instrument.Simulators.Wires;
using Instrument.Testing;

namespace Instrument.Benchmarks;

/// <summary>How fast each reader takes text lines from a pseudo-terminal, timed at the writer, which waits for it.</summary>
internal static class SerialRace
{
    private const int LinesInBlock = 10_000;

    public static async Task Compare(string instrument, TempFolder folder)
    {
        Random random = new(1);
        byte[] block =
            Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(0, LinesInBlock).Select(_ => $"10.000{random.Next(1000):D3}\r\n")));
        string port = folder["port"];
        double ours = await Race(
            port,
            block,
            500,
            blocks => [instrument, "measure", "--profile", "arduino-lines", "--port", port, "--count", $"{blocks * LinesInBlock}"]);
        double bare = await Race(port, block, 500, blocks => [Environment.ProcessPath!, "bare-serial", port, $"{blocks * block.Length}"]);
        double python = await Race(
            port, block, 5, blocks => [Outside.Python, WholePrograms.Baseline("serial_lines.py"), port, $"{blocks * LinesInBlock}"]);
        Console.WriteLine(
            $"| text lines into `measure`, beside a pyserial `readline` loop | {ours:F1} MB/s | {python:F2} MB/s | {ours / python:F0} |");
        Console.WriteLine($"| the same, beside a bare System.IO.Ports read loop | {ours:F1} MB/s | {bare:F1} MB/s | {ours / bare:F1} |");
    }

    public static void ReadBare(string name, long bytes)
    {
        using SerialPort port = new(name, 115200);
        port.Open();
        byte[] buffer = new byte[65536];
        while (bytes > 0)
        {
            bytes -= port.Read(buffer, 0, buffer.Length);
        }
    }

    /// <summary>Megabytes a second.</summary>
    private static async Task<double> Race(string port, byte[] block, int blocks, Func<int, string[]> command)
    {
        using PtyWire wire = new(port);
        string[] words = command(blocks);
        using Child reader = Child.Start(words[0], words[1..]);
        await Wait.Until(() => wire.Read([], 0) is not null);

        // Readers discard what waits in the port while they set it up.
        await Task.Delay(TimeSpan.FromSeconds(1));
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < blocks; i++)
        {
            wire.Write(block, CancellationToken.None);
        }

        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Exited exited = await reader.Exit();
        return exited.Code == 0
            ? blocks * block.Length / seconds / 1e6
            : throw new InvalidOperationException($"{words[0]} failed: {exited.Error}");
    }
}
