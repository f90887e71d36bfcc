using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Supervision;
using Instrument.Core.Readings;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition;

/// <summary>Starts devices. Those of one runner share a clock, and a bus where they name the same port.</summary>
public sealed class DeviceRunner(StandClock clock, ILogger log)
{
    private readonly Bench _bench = new(clock, log);

    public IRunningDevice Start(DeviceDefinition device) => new Running(_bench.Watch(device));

    private sealed class Running : IRunningDevice, IObserver<object>
    {
        private readonly long _sequenceId = Random.Shared.NextInt64(1L << 53);
        private readonly DeviceQueue _queue = new();
        private readonly IDisposable _subscription;
        private double[] _values = [];
        private double? _nominal;
        private double? _measured;

        public Running(IObservable<object> device) => _subscription = device.Subscribe(this);

        public void Drain(IDeviceObserver observer) => _queue.Drain(observer);

        public Task StopAsync() => Task.Factory.StartNew(_subscription.Dispose, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        public void OnNext(object value)
        {
            switch (value)
            {
                case SampleBlock block:
                    _values = _values.Length > 0 ? _values : new double[block.ChannelCount * block.Capacity];
                    for (int channel = 0; channel < block.ChannelCount; channel++)
                    {
                        block.Channel(channel).CopyTo(_values.AsSpan(channel * block.Count));
                    }

                    SlotPosition start = new(_sequenceId, block.FirstSlot, block.Time, _nominal ?? _measured) { Spacing = block.Spacing };
                    _queue.Add(new ReadingBlock(start, _values.AsMemory(0, block.ChannelCount * block.Count), block.ChannelCount));
                    break;
                case Gap gap:
                    _queue.Add(gap);
                    break;
                case DeviceInfo info:
                    _nominal = info.Interval;
                    _queue.OnInfo(info);
                    break;
                case StateChange change:
                    _queue.OnState(change);
                    break;
                case SamplingStatistics sampling:
                    _measured = sampling.Interval;
                    _queue.OnSampling(sampling);
                    break;
            }
        }

        public void OnError(Exception error) =>
            _queue.OnState(new StateChange(DeviceState.Faulty, $"Its driver has stopped: {error.Message}", NeedsUser: true));

        public void OnCompleted()
        {
        }
    }
}
