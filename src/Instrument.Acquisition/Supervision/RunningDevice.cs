using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Supervision;

/// <summary>A supervisor on a thread of its own, and the queue that it fills.</summary>
internal sealed class RunningDevice : IRunningDevice
{
    // A driver that hangs must not keep the program from ending.
    private static readonly TimeSpan MaxStopTime = TimeSpan.FromSeconds(10);

    private readonly DeviceQueue _queue;
    private readonly Thread _thread;
    private readonly Lazy<Task> _stopped;

    public RunningDevice(string name, Supervisor supervisor, DeviceQueue queue)
    {
        CancellationTokenSource stop = new();
        _queue = queue;
        Source = supervisor.Mailbox;
        _stopped = new Lazy<Task>(() => Stop(stop));
        _thread = new Thread(() => supervisor.Run(stop.Token)) { IsBackground = true, Name = $"device {name}" };
        _thread.Start();
    }

    public ISource? Source { get; }

    public void Drain(IDeviceObserver observer) => _queue.Drain(observer);

    public Task StopAsync() => _stopped.Value;

    private Task Stop(CancellationTokenSource stop)
    {
        stop.Cancel();
        return Task.Factory.StartNew(AwaitThread, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        void AwaitThread()
        {
            if (_thread.Join(MaxStopTime))
            {
                stop.Dispose();
            }
        }
    }
}
