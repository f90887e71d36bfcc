using System.Diagnostics;
using Instrument.Service.Stands;

namespace Instrument.Cli.Stand;

/// <summary>Progress on standard error: one line that is rewritten on a terminal, and a new line every ten seconds elsewhere.</summary>
internal sealed class ProgressLine : IDisposable
{
    private readonly TimeSpan _interval = TimeSpan.FromSeconds(Console.IsErrorRedirected ? 10 : 0.25);
    private long _last = Stopwatch.GetTimestamp();
    private int _shown;

    public void Show(Func<string> text)
    {
        if (Stopwatch.GetElapsedTime(_last) < _interval)
        {
            return;
        }

        string line = Journal.OneLine(text());
        if (Console.IsErrorRedirected)
        {
            Console.Error.WriteLine(line);
        }
        else
        {
            line = line[..Math.Min(line.Length, Math.Max(Console.WindowWidth, 40) - 1)];
            Console.Error.Write($"\r{line.PadRight(_shown)}\r");
            _shown = line.Length;
        }

        _last = Stopwatch.GetTimestamp();
    }

    public void Dispose() => Console.Error.Write(_shown > 0 ? $"\r{new string(' ', _shown)}\r" : "");
}
