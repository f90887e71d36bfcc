using System.Reactive.Disposables;
using Instrument.Acquisition.Supervision;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition;

/// <summary>Turns device definitions into streams of events. Devices of one bench share a clock, and a bus where they name the same port.</summary>
internal sealed class Bench(StandClock clock, ILogger log, PortFinder? ports = null)
{
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(10);

    private readonly Buses _buses = new(ports ?? new PortFinder());

    /// <summary>
    /// Each subscription runs the device on a thread of its own and retries for ever. Disposing it waits until what was read
    /// has been delivered and the instrument is back under local control; the observer's last call is OnCompleted.
    /// </summary>
    public IObservable<object> Watch(DeviceDefinition device) => new Watched(observer => Start(device, observer));

    private IDisposable Start(DeviceDefinition device, IObserver<object> observer)
    {
        CancellationTokenSource stop = new();
        Supervisor supervisor = new(device, clock, _buses, log.ForContext("Device", device.Name), observer);
        Thread thread = new(() => supervisor.Run(stop.Token)) { IsBackground = true, Name = $"device {device.Name}" };
        thread.Start();
        return Disposable.Create(() =>
        {
            stop.Cancel();
            if (Thread.CurrentThread != thread && thread.Join(LongestStop))
            {
                stop.Dispose();
            }
        });
    }

    // Observable.Create would mute the observer before the last readings are flushed.
    private sealed class Watched(Func<IObserver<object>, IDisposable> start) : IObservable<object>
    {
        public IDisposable Subscribe(IObserver<object> observer) => start(observer);
    }
}
