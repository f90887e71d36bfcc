using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Core;
using Instrument.Core.Time;

namespace Instrument.Acquisition.Supervision;

/// <summary>Carries commands to a source's thread, which serves them between reads. Each is begun at most once.</summary>
internal sealed class SourceMailbox(SourceDescription description, DeviceSettings device, StandClock clock) : ISource
{
    private const int MaxWaiting = 64;
    private const int AttemptsToMakeSafe = 3;

    private readonly Lock _lock = new();
    private readonly List<Command> _waiting = [];
    private CancellationTokenSource? _sleep;
    private bool _isClosed;

    public SourceDescription Description => description;

    public async Task<SetPoint> SetAsync(string output, double value, CancellationToken cancel = default)
    {
        SourceOutput chosen = description.Output(output, device.Name);
        chosen.Check(value, device.Name);
        return (SetPoint)await Post(new Command(session => session.Set(chosen, value)), cancel).ConfigureAwait(false);
    }

    public async Task<DateTimeOffset> EnableAsync(CancellationToken cancel = default) =>
        (DateTimeOffset)await Post(new Command(session => session.Enable()), cancel).ConfigureAwait(false);

    public Task VerifyAsync(CancellationToken cancel = default) => Post(new Command(session => session.Verify()), cancel);

    public async Task<SafeState> MakeSafeAsync()
    {
        try
        {
            Command command = new(session => session.MakeSafe()) { MakesSafe = true, AttemptsLeft = AttemptsToMakeSafe };
            return (SafeState)await Post(command, CancellationToken.None).ConfigureAwait(false);
        }
        catch (EquipmentException error)
        {
            string message = $"The output of {device.Name} on {device.Port} MAY STILL BE LIVE. Switch it off by hand. {error.Message}";
            return new SafeState(SafeCertainty.Unknown, message);
        }
    }

    /// <summary>Sleeps until the clock reads this; false if a command came first.</summary>
    /// <param name="seconds">When to wake.</param>
    /// <param name="stop">Ends the sleep with an exception.</param>
    public bool SleepUntil(double seconds, CancellationToken stop)
    {
        using CancellationTokenSource sleep = CancellationTokenSource.CreateLinkedTokenSource(stop);
        lock (_lock)
        {
            if (_waiting.Count > 0)
            {
                return false;
            }

            _sleep = sleep;
        }

        try
        {
            clock.SleepUntil(seconds, sleep.Token);
            return true;
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            lock (_lock)
            {
                _sleep = null;
            }
        }
    }

    /// <summary>Carries out what waits. A failure is passed on, so that the connection ends with the safe commands.</summary>
    public void Serve(SourceSession session)
    {
        while (Take() is { } command)
        {
            try
            {
                command.Result.TrySetResult(command.Work(session));
            }
            catch (Exception error)
            {
                // Sending the safe commands again can do no harm, unlike any other.
                if (!command.MakesSafe || --command.AttemptsLeft <= 0 || !TryAdd(command))
                {
                    command.Fail($"{device.Name}: {error.Message}");
                }

                throw;
            }
        }
    }

    /// <summary>An attempt to connect has failed; the commands that waited for it fail with it.</summary>
    public void FailWaiting(string why)
    {
        lock (_lock)
        {
            _waiting.ForEach(command => command.AttemptsLeft--);
            Remove(command => command.AttemptsLeft <= 0, $"{device.Name}: {why}");
        }
    }

    public void Close()
    {
        lock (_lock)
        {
            _isClosed = true;
            Remove(_ => true, $"{device.Name} has been stopped.");
        }
    }

    private async Task<object> Post(Command command, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        using CancellationTokenRegistration withdrawal = cancel.Register(() => command.Result.TrySetCanceled(cancel));
        return TryAdd(command)
            ? await command.Result.Task.ConfigureAwait(false)
            : throw new EquipmentException($"{device.Name} has been stopped, or has too many commands waiting.");
    }

    private bool TryAdd(Command command)
    {
        lock (_lock)
        {
            if (command.MakesSafe)
            {
                Remove(other => !other.MakesSafe, $"{device.Name} was made safe before the command was sent.");
            }

            if (_isClosed || _waiting.Count >= MaxWaiting)
            {
                return false;
            }

            _waiting.Add(command);
            _sleep?.Cancel();
            return true;
        }
    }

    private Command? Take()
    {
        lock (_lock)
        {
            _waiting.RemoveAll(command => command.Result.Task.IsCanceled);
            if (_waiting is not [Command next, ..])
            {
                return null;
            }

            _waiting.RemoveAt(0);
            return next;
        }
    }

    private void Remove(Predicate<Command> which, string why)
    {
        _waiting.FindAll(which).ForEach(command => command.Fail(why));
        _waiting.RemoveAll(which);
    }

    private sealed class Command(Func<SourceSession, object> work)
    {
        public Func<SourceSession, object> Work => work;

        public TaskCompletionSource<object> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool MakesSafe { get; init; }

        public int AttemptsLeft { get; set; } = 1;

        public void Fail(string why) => Result.TrySetException(new EquipmentException(why));
    }
}
