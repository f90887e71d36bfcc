using System.Diagnostics;
using Instrument.Core.Text;

namespace Instrument.Cli;

/// <summary>
/// The progress of long work, on standard error: one line redrawn on a terminal, an occasional line in a log. Short work shows nothing.
/// </summary>
internal sealed class ProgressLine(string label) : IProgress<double>, IDisposable
{
    private const string ClearLine = "\r\u001b[K";

    private readonly bool _isTerminal = !Console.IsErrorRedirected;
    private readonly Stopwatch _elapsed = Stopwatch.StartNew();
    private TimeSpan _due = TimeSpan.FromSeconds(0.5);
    private bool _isDrawn;

    public void Report(double value)
    {
        if (value < 1)
        {
            Show(() => $"{100 * value:F0} %");
        }
    }

    /// <summary>For work whose end is not known. The text is made only when it is due.</summary>
    public void Show(Func<string> state)
    {
        if (_elapsed.Elapsed >= _due)
        {
            // A line that wrapped could not be redrawn.
            string text = PlainText.OneLine($"{label}: {state()}");
            Console.Error.Write(
                _isTerminal
                    ? ClearLine + text[..Math.Min(text.Length, Math.Max(Console.WindowWidth, 40) - 1)]
                    : text + Environment.NewLine);
            (_isDrawn, _due) = (_isTerminal, _elapsed.Elapsed + TimeSpan.FromSeconds(_isTerminal ? 0.2 : 5));
        }
    }

    public void Dispose()
    {
        if (_isDrawn)
        {
            Console.Error.Write(ClearLine);
        }
    }
}
