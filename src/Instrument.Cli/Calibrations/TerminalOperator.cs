using Instrument.Cli.Results;
using Instrument.Engine.Procedures;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Text;

namespace Instrument.Cli.Calibrations;

/// <summary>Asks on standard error and reads standard input, so that standard output stays the result's.</summary>
internal sealed class TerminalOperator : IOperator
{
    public async Task<bool> AgreesAsync(double volts)
    {
        string? answer =
            await AskAsync($"This plan applies up to {Notation.Exact(volts, "V")}, which can kill. Is the set-up safe? Type yes.", default);
        return answer?.Trim().ToUpperInvariant() is "YES" or "Y";
    }

    public async Task<string?> AskAsync(string question, CancellationToken cancel)
    {
        await Console.Error.WriteLineAsync(ResultPrinter.Safe(question));

        // The console cannot be read with a cancellation, so the reading is left behind.
        return await Task.Factory.StartNew(Console.ReadLine, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(cancel);
    }

    public void Show(CalibrationRecord record, TimeSpan left)
    {
        string[] cells = CertificateFiles.Cells(record, record.Points.Count - 1);
        string verdict = record.Points[^1].Outcome is null ? "" : $", {cells[5]}";
        string rest = record.IsComplete ? "" : $"; about {Notation.Time(left.TotalSeconds, isSeconds: true)} left";
        Console.Error.WriteLine($"Point {cells[0]} of {record.Header.Planned}, at {cells[1]}: {cells[2]}{verdict}{rest}");
    }
}
