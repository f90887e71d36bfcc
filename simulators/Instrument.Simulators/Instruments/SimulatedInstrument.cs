using System.Text;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.Instruments;

/// <summary>An instrument's side of a wire protocol. It shares no code with the drivers, so that a misreading cannot cancel out.</summary>
public abstract class SimulatedInstrument
{
    protected static readonly FaultKind[] WireFaults = [FaultKind.Split, FaultKind.Drop, FaultKind.Flip, FaultKind.Boot, FaultKind.Silence,
        FaultKind.Unplug, FaultKind.Endless];
    protected static readonly FaultKind[] StreamFaults = [.. WireFaults, FaultKind.Streaming, FaultKind.Burst];
    protected static readonly FaultKind[] DialogueFaults = [.. WireFaults, FaultKind.Late, FaultKind.Stale];

    private const int MaxCommand = 4096;

    private readonly StringBuilder _command = new();
    private ISimulatorHost? _host;

    /// <summary>The faults that can happen to this instrument.</summary>
    public abstract IReadOnlyCollection<FaultKind> Faults { get; }

    /// <summary>Seconds between readings, as it is set up now.</summary>
    public abstract double Interval { get; }

    public virtual int Channels => 1;

    /// <summary>It measures by its own clock, and wants <see cref="Sample"/> called every interval.</summary>
    public bool IsSampling { get; protected set; }

    /// <summary>Its front panel is locked.</summary>
    public bool IsRemote { get; protected set; }

    /// <summary>The pause between a host opening the port and the first reading.</summary>
    public virtual double BootSeconds => 0.3;

    public virtual SignalSpec DefaultSignal => SignalSpec.Default;

    /// <summary>A reading of 7.7777 that an earlier host asked for and never fetched.</summary>
    public virtual byte[] StaleReply => "+7.77770000E+00\r\n"u8.ToArray();

    protected ISimulatorHost Host => _host ?? throw new InvalidOperationException("The instrument is not installed.");

    public virtual void Install(ISimulatorHost host) => _host = host;

    public virtual void PowerOn()
    {
        _command.Clear();
        IsSampling = IsRemote = false;
    }

    /// <summary>Puts it in the state that an earlier host, which never stopped it, would have left.</summary>
    public virtual void LeaveRunning() => IsSampling = true;

    public virtual void Sample()
    {
    }

    /// <summary>Takes bytes from the host; unless overridden, they are lines of text for <see cref="Obey"/>.</summary>
    public virtual void Receive(ReadOnlySpan<byte> bytes)
    {
        foreach (byte letter in bytes)
        {
            if (letter is (byte)'\r' or (byte)'\n' or 3)
            {
                string command = letter == 3 ? "\u0003" : _command.ToString().Trim();
                _command.Clear();
                if (command.Length > 0)
                {
                    Obey(command);
                }
            }
            else if (_command.Length < MaxCommand)
            {
                _command.Append((char)letter);
            }
        }
    }

    protected virtual void Obey(string command)
    {
    }

    protected void Say(string text, int readings = 0) => Host.Send(Encoding.UTF8.GetBytes(text), readings);
}
