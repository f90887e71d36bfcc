using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Engine.Procedures;
using Instrument.Metrology.Calibration;
using Instrument.Recording;
using Instrument.Server.Http;
using Microsoft.AspNetCore.Http;
using Serilog;

namespace Instrument.Server.Calibrating;

/// <summary>What the operator is asked. An answer names its number, so that a double click cannot answer the next question too.</summary>
internal sealed record Question(int Number, string Text);

/// <summary>The latest calibration since the service started.</summary>
internal sealed record DeskState(bool IsRunning)
{
    public CalibrationRecord? Record { get; init; }

    public TimeSpan? Left { get; init; }

    public Question? Question { get; init; }

    /// <summary>Why it ended early.</summary>
    public string? Problem { get; init; }

    public SafeState? Source { get; init; }
}

/// <summary>Runs a job on a plan while the stand has let go of the devices that it uses.</summary>
internal delegate Task Lender(CalibrationPlan plan, Func<CalibrationPlan, CancellationToken, Task> job, CancellationToken cancel);

/// <summary>Runs one calibration at a time for whichever pages are open. It goes on when they close.</summary>
/// <param name="lend">Lends the devices.</param>
/// <param name="log">The log.</param>
internal sealed class CalibrationDesk(Lender lend, ILogger log) : IOperator
{
    private readonly Lock _changing = new();
    private TaskCompletionSource<string?>? _answer;
    private Action? _stop;
    private int _questions;

    public DeskState State { get; private set; } = new(false);

    public bool IsRunning => State.IsRunning;

    public void Start(CalibrationPlan plan, CalibrationHeader header, MeasurementStore store)
    {
        lock (_changing)
        {
            State = IsRunning ? throw new HttpProblemException(StatusCodes.Status409Conflict, "A calibration is going on already.")
                : new(true);
            CancellationTokenSource stop = new();
            _stop = () => _ = stop.CancelAsync();
            _ = Task.Run(() => RunAsync(plan, store, header, stop.Token));
        }
    }

    public void Stop() => _stop?.Invoke();

    public void Answer(int number, string text)
    {
        lock (_changing)
        {
            State = State.Question?.Number == number
                ? State with { Question = null }
                : throw new HttpProblemException(StatusCodes.Status409Conflict, "That question is no longer open.");
            _answer!.TrySetResult(text);
        }
    }

    public Task<string?> AskAsync(string question, CancellationToken cancel)
    {
        lock (_changing)
        {
            _answer = new(TaskCreationOptions.RunContinuationsAsynchronously);
            State = State with { Question = new(++_questions, question) };
            return _answer.Task.WaitAsync(cancel);
        }
    }

    public void Show(CalibrationRecord record, TimeSpan left)
    {
        lock (_changing)
        {
            State = State with { Record = record, Left = left };
        }
    }

    private async Task RunAsync(CalibrationPlan plan, MeasurementStore store, CalibrationHeader header, CancellationToken stop)
    {
        string? problem = null;
        CalibrationRun? run = null;
        try
        {
            await lend(plan, (lent, cancel) => (run = new(lent, store, this)).RunAsync(header, null, new() { Log = log }, cancel), stop);
        }
        catch (OperationCanceledException)
        {
            problem = "It was stopped.";
        }
        catch (Exception error) when (error is InputException or EquipmentException)
        {
            problem = ClientWording.Of(error.Message);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            log.Error(error, "An internal error ended the calibration.");
            problem = $"An internal error ended it: {error.Message}";
        }

        if (run?.SafeState is { Certainty: SafeCertainty.Unknown } danger)
        {
            log.Error("DANGER: {Message:l}", danger.Message);
        }

        lock (_changing)
        {
            State = new(false) { Record = run?.Record, Problem = problem, Source = run?.SafeState };
        }
    }
}
