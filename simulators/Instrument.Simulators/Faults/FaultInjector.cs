using System.Buffers;
using System.Diagnostics;
using Instrument.Simulators.Instruments;
using Instrument.Simulators.Wires;

namespace Instrument.Simulators.Faults;

/// <summary>Stands between an instrument and its wire, and does to the bytes what the faults say.</summary>
internal sealed class FaultInjector(Fault[] faults, IWire wire, Stopwatch clock, int seed)
{
    private readonly Random _random = new(seed);
    private readonly ArrayBufferWriter<byte> _outgoing = new();

    // Struck by a reading, and carried out on the next message that holds one.
    private readonly Dictionary<FaultKind, double> _pending = [];
    private int _outgoingReadings;
    private long _sent;
    private double _silentUntil;
    private double _heldUntil;

    public long Sent => Interlocked.Read(ref _sent);

    public bool IsSilent => Now < _silentUntil || Unplugged is not null;

    /// <summary>For how many seconds the plug is now to be pulled.</summary>
    public double? Unplugged { get; set; }

    private double Now => clock.Elapsed.TotalSeconds;

    public bool Plays(FaultKind kind) => Array.Exists(faults, fault => fault.Kind == kind);

    public void CutNextReading() => _pending[FaultKind.Streaming] = 0;

    /// <summary>Sets off the faults that are due at this reading, and marks it with those that the instrument must show itself.</summary>
    public Reading Strike(double[] scan, long index, double interval)
    {
        FaultKind? shown = null;
        foreach (Fault fault in faults)
        {
            if (fault.Kind is FaultKind.Overload or FaultKind.Unit or FaultKind.Range or FaultKind.Overflow)
            {
                shown = fault.Covers(index, interval) ? fault.Kind : shown;
            }
            else if (fault.BeginsAt(index, interval))
            {
                Begin(fault.Kind, fault.For.Seconds(interval));
            }
        }

        return new Reading(scan, index, index * interval, shown);
    }

    public void Boot(CancellationToken stop)
    {
        if (Plays(FaultKind.Boot))
        {
            // What an ESP8266's boot text looks like at the wrong baud rate, then a sketch's greeting.
            byte[] noise = [.. Enumerable.Range(0, 48).Select(_ => (byte)_random.Next(0x80, 0x100))];
            Send([.. noise, .. "\r\nBooting firmware 2.1, please wait...\r\nVersion: 2.1\r\n"u8], 0, stop);
            Flush(stop);
        }
    }

    public void Send(ReadOnlySpan<byte> bytes, int readings, CancellationToken stop)
    {
        if (IsSilent || bytes.IsEmpty)
        {
            return;
        }

        _outgoing.Write(readings > 0 && _pending.Count > 0 ? Damage([.. bytes], stop) : bytes);
        _outgoing.Write(Plays(FaultKind.Nul) && bytes[^1] is (byte)'\n' or (byte)'\r' ? "\0"u8 : []);
        _outgoingReadings += readings;
    }

    public void Flush(CancellationToken stop)
    {
        if (Now < _heldUntil || _outgoing.WrittenCount == 0)
        {
            return;
        }

        bool arrived = true;
        bool splits = Plays(FaultKind.Split);
        for (ReadOnlySpan<byte> rest = _outgoing.WrittenSpan; arrived && !rest.IsEmpty;)
        {
            int length = splits ? _random.Next(1, rest.Length + 1) : rest.Length;
            arrived = wire.Write(rest[..length], stop);
            rest = rest[length..];
            if (!rest.IsEmpty)
            {
                Thread.Sleep(1);
            }
        }

        Interlocked.Add(ref _sent, arrived ? _outgoingReadings : 0);
        _outgoingReadings = 0;
        _outgoing.ResetWrittenCount();
    }

    private void Begin(FaultKind kind, double seconds)
    {
        switch (kind)
        {
            case FaultKind.Silence:
                _silentUntil = Now + seconds;
                break;
            case FaultKind.Burst:
                _heldUntil = Now + seconds;
                break;
            case FaultKind.Unplug:
                Unplugged = seconds;
                break;
            case FaultKind.Drop or FaultKind.Flip or FaultKind.Late or FaultKind.Endless:
                _pending[kind] = seconds;
                break;
        }
    }

    private byte[] Damage(List<byte> message, CancellationToken stop)
    {
        int content = Math.Max(1, message.ToArray().AsSpan().TrimEnd("\r\n"u8).Length);
        if (_pending.ContainsKey(FaultKind.Flip))
        {
            message[_random.Next(content)] ^= (byte)(1 << _random.Next(8));
        }

        if (_pending.ContainsKey(FaultKind.Drop))
        {
            message.RemoveAt(_random.Next(content));
        }

        if (_pending.ContainsKey(FaultKind.Streaming))
        {
            message.RemoveRange(0, Math.Min(2, content - 1));
        }

        if (_pending.ContainsKey(FaultKind.Endless))
        {
            message.InsertRange(0, Enumerable.Repeat((byte)'7', 1 << 20));
        }

        if (_pending.TryGetValue(FaultKind.Late, out double seconds))
        {
            stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
        }

        _pending.Clear();
        return [.. message];
    }
}
