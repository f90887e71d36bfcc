using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Timing;
using Instrument.Metrology.Text;
using Instrument.Recording;

namespace Instrument.Engine;

/// <summary>The threads that drive a stand: the loop that owns its state, one for the analysis and one for the disk.</summary>
internal sealed class StandLoop : IDisposable
{
    private const double MaxPumpPause = 30;
    private const double MaxRefreshPause = 300;

    private static readonly TimeSpan PumpInterval = TimeSpan.FromMilliseconds(40);

    private readonly StandState _state;
    private readonly Worker _loop;
    private readonly Worker _analysis;
    private readonly Worker _disk;
    private readonly CompositeDisposable _repeated = [];
    private readonly Subject<StandSnapshot> _published = new();
    private readonly BehaviorSubject<StandSnapshot> _snapshots;
    private readonly IDisposable _watchdog;
    private double _pumpedAt;

    public StandLoop(StandState state, StandOptions options)
    {
        void Failed(Exception error) => options.Log.Error(error, "An internal error occurred; the stand goes on.");

        _state = state;
        (_loop, _analysis, _disk) =
            (new("stand", options.Time, Failed), new("analysis", options.Time, Failed), new("recording", options.Time, Failed));
        (_snapshots, _pumpedAt) = (new(state.Publish()), state.Time.Now);
        _watchdog =
            _published.StartWith(ImmediateScheduler.Instance, _snapshots.Value).Select(UntilReplaced).Switch().Subscribe(_snapshots.OnNext);
        _repeated.Add(_loop.Repeat(() => PumpInterval, Pump));
        _repeated.Add(_disk.Repeat(() => Recorder.FlushInterval, () => state.Flush()));
        _repeated.Add(_analysis.Repeat(() => state.Plan.Definition.Refresh, Refresh));
    }

    public StandSnapshot Snapshot => _snapshots.Value;

    public DateTimeOffset UtcNow => _state.Time.UtcNow;

    /// <summary>Observers must not wait.</summary>
    public IObservable<StandSnapshot> Snapshots => _snapshots;

    public bool IsStalled => _state.Time.Now - _pumpedAt > MaxPumpPause || _state.Time.Now - Snapshot.RefreshedAt > MaxRefreshPause;

    /// <summary>Runs something on the loop.</summary>
    public Task<T> AskAsync<T>(Func<StandState, T> ask) => _loop.RunAsync(() => ask(_state));

    /// <summary>Runs something on the loop, after the readings that wait. The snapshot that it returns shows its effect.</summary>
    public Task<StandSnapshot> ChangeAsync(Action<StandState> change) => _loop.RunAsync(() =>
    {
        _state.Pump();
        change(_state);
        return Publish();
    });

    public void Post(Action<StandState> job) => _loop.Post(() => job(_state));

    /// <summary>A stream of the state's, which is subscribed to on the loop.</summary>
    public IObservable<T> Observe<T>(Func<StandState, IObservable<T>> stream) => Observable.Create<T>(observer =>
    {
        SingleAssignmentDisposable subscription = new();
        if (!_loop.Post(() => subscription.Disposable = stream(_state).Subscribe(observer)))
        {
            observer.OnCompleted();
        }

        return subscription;
    });

    /// <summary>Returns the result over every reading taken, once all of it is on the disk.</summary>
    public async Task<StandSnapshot> StopAsync()
    {
        await AskAsync(state => state.StopDevicesAsync(null)).Unwrap().ConfigureAwait(false);
        _repeated.Dispose();
        await Task.WhenAll(_analysis.RunAsync(() => { }), _disk.RunAsync(() => { })).ConfigureAwait(false);
        return await AskAsync(state =>
        {
            try
            {
                StandSnapshot final = state.Finish();
                _watchdog.Dispose();
                _snapshots.OnNext(final);
                return final;
            }
            finally
            {
                state.Dispose();
                _snapshots.OnCompleted();
            }
        }).ConfigureAwait(false);
    }

    public void Dispose()
    {
        _watchdog.Dispose();
        _repeated.Dispose();
        _loop.Dispose();
        _analysis.Dispose();
        _disk.Dispose();
    }

    private void Pump()
    {
        _state.Pump();
        _pumpedAt = _state.Time.Now;
    }

    private void Refresh()
    {
        _state.Analyze();
        _loop.Post(() =>
        {
            if (!_repeated.IsDisposed)
            {
                _state.Alarms.Set(AlarmKind.Stale, null);
                Publish();
            }
        });
    }

    private StandSnapshot Publish()
    {
        StandSnapshot snapshot = _state.Publish();
        _published.OnNext(snapshot);
        return snapshot;
    }

    // On the clock's own thread, so that results are marked old even if the loop hangs.
    private IObservable<StandSnapshot> UntilReplaced(StandSnapshot snapshot)
    {
        double left = snapshot.RefreshedAt + snapshot.Lifetime - _state.Time.Now;
        ClockScheduler clock = new(_state.Time.Provider);
        return Observable.Timer(TimeSpan.FromSeconds(Math.Max(left, 0)), clock)
            .Concat(Observable.Timer(TimeSpan.FromSeconds(1), clock).Repeat())
            .Select(_ => AsStale(snapshot))
            .StartWith(ImmediateScheduler.Instance, left > 0 ? snapshot : AsStale(snapshot));
    }

    private StandSnapshot AsStale(StandSnapshot snapshot)
    {
        string age = Notation.Time(_state.Time.Now - snapshot.RefreshedAt, isSeconds: true);
        string problem =
            $"The results have not been refreshed for {age}, so they are old; check the machine's load, or restart the program.";
        _loop.Post(() => _state.Alarms.Set(AlarmKind.Stale, problem));
        return snapshot.AsStale(problem, _state.Time.ToUtc(snapshot.RefreshedAt + snapshot.Lifetime));
    }
}
